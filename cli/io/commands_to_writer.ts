import { pause, SECOND } from "@/lib/base/clock.ts";
import { UserError } from "@/lib/base/errors.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { noteProgress } from "@/lib/base/progress.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import { type Answer, type Command, execute } from "@/lib/engine/commands/commands.ts";
import { submitRequest, takeAnswer } from "@/lib/engine/commands/requests.ts";
import { Engine } from "@/lib/engine/engine.ts";
import { changedSettings } from "@/lib/engine/facts/marking.ts";
import { ASSEMBLY, loadConfig, loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { createSigner } from "@/lib/protocol/labels/signer.ts";
import { countDue } from "@/lib/store/facts/due.ts";
import { openForReading, openForWriting, requireDatabase, tryLockDatabase } from "@/lib/store/open.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const PATIENCE = 60 * SECOND;

export function withDatabase<T>(read: (db: Database, settings: LoadedSettings) => T): T {
  const settings = loadSettings(readEnvironment());
  using db = openForReading(settings.DB_PATH);
  return read(db, settings);
}

/** Has the running service carry out a command or, if none is running, is the writer for that long. */
export async function send(command: Command): Promise<JsonObject> {
  const path = requireDatabase(loadSettings(readEnvironment()).DB_PATH);
  using lock = tryLockDatabase(path);
  using db = openForWriting(path);
  const answer = await (lock ? executeHere : askService)(db, { ...command, by: `cli:${systemUser()}` });
  if ("error" in answer) throw new UserError(answer.error);
  return answer.result;
}

function systemUser(): string {
  return ["SUDO_USER", "USER", "USERNAME"].map((name) => Deno.env.get(name)).find(Boolean) ?? "operator";
}

async function executeHere(db: Database, command: Command): Promise<Answer> {
  const config = { ...loadConfig(readEnvironment()), SETTLE_MS: 0 };
  // Opening the engine applies the settings, and a shell may lack those that the service is given.
  const changed = changedSettings({ ...ASSEMBLY, db, config });
  if (changed.emitMode || (changed.rules && command.type !== "rescore")) {
    throw new UserError(
      `The ${
        changed.emitMode ? "emit mode" : "labelers or rule settings"
      } here and at the service's last run differ. ` +
        "Run this with the service's settings, or while it is running",
    );
  }
  const engine = await Engine.open(db, config, await createSigner(config.SIGNING_KEY), ASSEMBLY);
  const answer = await engine.write((context) => execute(context, command));
  const total = countDue(db);
  while (engine.timeUntilDue() <= 0) {
    await engine.judge();
    if (total > 0) noteProgress("Storing verdicts", Math.min(total, engine.context.tally.judged), total);
  }
  return answer;
}

async function askService(db: Database, command: Command): Promise<Answer> {
  const id = submitRequest(db, command);
  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await pause(50)) {
    const answer = takeAnswer(db, id);
    if (answer) return answer;
  }
  throw new UserError(
    "The service has not answered yet. The request is stored, and is carried out when it does",
  );
}
