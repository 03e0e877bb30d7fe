/** The database that a command works on: the service's, or the archive that `--db` names. */
import { existsSync } from "node:fs";
import { send, withDatabase } from "@/cli/io/commands_to_writer.ts";
import { userPath } from "@/cli/io/input.ts";
import { HttpError, UserError } from "@/lib/base/errors.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { type DriftSettings, driftSettingsOf } from "@/lib/drift/settings/table.ts";
import { isArchive } from "@/lib/drift/store/stream_state.ts";
import { WATCH_COMMANDS } from "@/lib/drift/watch/commands.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { lockDatabase, openForReading, openForWriting } from "@/lib/store/open.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface Source {
  db?: string;
}

export function readFrom<T>(source: Source, read: (db: Database, settings: DriftSettings) => T): T {
  if (source.db === undefined) return withDatabase((db, settings) => read(db, driftSettingsOf(settings)));
  using db = openForReading(pathOf(source.db));
  return read(db, driftSettingsOf(loadSettings(readEnvironment())));
}

/** Carries out one command for each input, in order. */
export async function writeTo(
  source: Source,
  name: keyof typeof WATCH_COMMANDS,
  inputs: JsonObject[],
): Promise<JsonObject[]> {
  if (source.db === undefined) {
    return await Array.fromAsync(inputs, (input) => send({ type: "plugin", name, input }));
  }
  if (!readFrom(source, isArchive)) {
    throw new UserError(`${source.db} is not an archive. Set DB_PATH to it, and leave out --db`);
  }
  using _lock = lockDatabase(pathOf(source.db));
  using db = openForWriting(pathOf(source.db));
  try {
    return inputs.map((input) => db.transaction(() => WATCH_COMMANDS[name](db, input, Date.now())));
  } catch (error) {
    throw error instanceof HttpError ? new UserError(error.message) : error;
  }
}

function pathOf(name: string): string {
  if (!existsSync(userPath(name))) {
    throw new UserError(`${name}: There is no such file. Make one with drift replay --keep`);
  }
  return userPath(name);
}
