import { HttpError } from "@/lib/base/errors.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { subjectsInRecords } from "@/lib/engine/facts/gather.ts";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { readOverride } from "@/lib/store/decisions/overrides.ts";
import { removeTestMark, storeTestMark } from "@/lib/store/decisions/test_marks.ts";
import type { CommandOf } from "./command.ts";
import { readDid, readLine, recall } from "./inputs.ts";
import { judgeSoon } from "./judge_soon.ts";
import { logAction } from "./log.ts";

const MOST_MARKED_AT_ONCE = 500;

export function mark(context: EngineContext, command: CommandOf<"mark">): JsonObject {
  const dids = readAccounts(context, command.accounts);
  const reason = readLine(command.reason, "reason");
  for (const did of dids) storeTestMark(context.db, { did, reason, createdAt: context.clock.wall() });
  logAction(context, command, { subjects: dids, words: reason });
  return { marked: dids.length, ...rejudgeAccounts(context, dids) };
}

export function unmark(context: EngineContext, command: CommandOf<"unmark">): JsonObject {
  const dids = readAccounts(context, command.accounts.map((account) => recall(context.db, account)));
  const unmarked = dids.find((did) => !removeTestMark(context.db, did));
  if (unmarked) throw new HttpError(404, `${unmarked} is not marked as a test`);
  logAction(context, command, { subjects: dids });
  return { unmarked: dids.length, ...rejudgeAccounts(context, dids) };
}

export function checkAccountCount(accounts: string[]): void {
  if (accounts.length === 0 || accounts.length > MOST_MARKED_AT_ONCE) {
    throw new HttpError(400, `Give from 1 to ${MOST_MARKED_AT_ONCE} accounts`);
  }
}

function readAccounts({ db }: EngineContext, accounts: string[]): string[] {
  checkAccountCount(accounts);
  return [...new Set(accounts.map((account) => readDid(db, account)))];
}

/** A subject with a pin of its own keeps it. */
function rejudgeAccounts(context: EngineContext, dids: string[]): { subjects: number; pinned: number } {
  const { db, clock, labelers } = context;
  const keys = recordLabelers(labelers).flatMap((labeler) =>
    dids.flatMap((did) => [...subjectsInRecords(db, labeler, did)])
      .map((subject) => ({ labeler: labeler.name, subject }))
  );
  const covered = keys.filter(({ subject }) => !readOverride(db, subject, clock.wall()));
  judgeSoon(context, covered, "override");
  return { subjects: covered.length, pinned: keys.length - covered.length };
}
