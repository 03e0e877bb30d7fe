import { MINUTE } from "@/lib/clock.ts";
import { decide } from "@/lib/decide/decide.ts";
import { readSubject } from "@/lib/decide/subjects.ts";
import { describeError } from "@/lib/errors.ts";
import type { DueSubject } from "@/lib/facts/due.ts";
import { gatherFacts } from "@/lib/facts/gather.ts";
import { LABELERS } from "@/lib/judge/registry.ts";
import { logger } from "@/lib/log.ts";
import type { EngineContext } from "./context.ts";

const log = logger("judge");

/** Judges one subject from the queue. A failure is undone and retried later, and holds up no other. */
export function judgeDue(context: EngineContext, item: DueSubject, { mayWait }: { mayWait: boolean }): void {
  const { db, due } = context;
  try {
    db.transaction(() => judgeOrWait(context, item, mayWait));
  } catch (error) {
    if (!db.inTransaction) throw error;
    log.error("A subject could not be judged", { subject: item.subject, detail: describeError(error) });
    due.postpone(item, MINUTE);
  }
}

function judgeOrWait(context: EngineContext, item: DueSubject, mayWait: boolean): void {
  const { db, due, config, configHash, rules, clock } = context;
  const labeler = LABELERS[item.labeler];
  const { facts, account } = gatherFacts(db, labeler, item.subject);
  const before = readSubject(db, item);
  if (mayWait && !before && account.pdsState === "pending") return due.awaitPds(item, config.PDS_WAIT_MS);
  const now = clock.wall();
  const judgement = labeler.judge(facts, rules, now);
  decide(db, { did: config.DID, configHash }, {
    labeler,
    facts,
    account,
    before,
    judgement,
    cause: item.cause,
    now,
  });
  due.remove(item);
}
