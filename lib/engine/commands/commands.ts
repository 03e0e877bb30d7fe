import { describeError, HttpError } from "@/lib/base/errors.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { markAll } from "@/lib/engine/facts/marking.ts";
import { askForTest, storeAnnounced } from "@/lib/store/decisions/announced.ts";
import { spendToken } from "@/lib/store/decisions/reports.ts";
import { close, grant, mute, takeReport } from "./appeals.ts";
import type { Answer, Command, CommandOf } from "./command.ts";
import { keepHandle, logAction } from "./log.ts";
import { lift, pin } from "./pins.ts";
import { review } from "./quarantine.ts";
import { mark, unmark } from "./test_marks.ts";

export type { Answer, Command };

/** A refused command changes nothing. */
export function execute(context: EngineContext, command: Command): Answer {
  const { db, clock } = context;
  try {
    return db.transaction(() => {
      if (command.token && !spendToken(db, command.token, clock.wall())) {
        throw new HttpError(401, "The token was used before", "BadJwt");
      }
      return { result: resultOf(context, command) };
    });
  } catch (error) {
    if (error instanceof HttpError) return { status: error.status, error: error.message, code: error.code };
    if (db.isStorageError(error)) throw error;
    context.pluginWriter?.forgetUncommitted();
    return { status: 500, error: describeError(error) };
  }
}

function resultOf(context: EngineContext, command: Command): JsonObject {
  const { db, clock, config } = context;
  switch (command.type) {
    case "pin":
      return pin(context, command);
    case "lift":
      return lift(context, command);
    case "mark":
      return mark(context, command);
    case "unmark":
      return unmark(context, command);
    case "release":
    case "reject":
      return review(context, command);
    case "rescore":
      return rescore(context, command);
    case "report":
      return takeReport(context, command);
    case "grant":
      return grant(context, command);
    case "decline":
    case "resolve":
      return close(context, command);
    case "mute":
    case "unmute":
      return mute(context, command);
    case "identified":
      for (const { did, handle } of command.accounts) keepHandle(context, did, handle);
      return {};
    case "announced":
      storeAnnounced(db, command.announced);
      return {};
    case "test-webhook":
      if (!config.NOTIFY_WEBHOOK_URL) throw new HttpError(409, "NOTIFY_WEBHOOK_URL is not set");
      askForTest(db);
      return { queued: 1 };
    case "plugin": {
      const run = context.plugin.commands[command.name];
      if (!run) throw new HttpError(404, `There is no command ${command.name}`);
      return run(db, command.input, clock.wall());
    }
    default:
      throw new HttpError(400, "The command is not one that this release knows");
  }
}

function rescore(context: EngineContext, command: CommandOf<"rescore">): JsonObject {
  if (command.configHash !== context.configHash) {
    throw new HttpError(
      409,
      "The running service has other rule settings. Restart it with these, which rescores by itself",
    );
  }
  const queued = context.labelers.reduce((sum, labeler) => sum + markAll(context, labeler, "rules"), 0);
  logAction(context, command, { subjects: [], count: queued });
  return { queued };
}
