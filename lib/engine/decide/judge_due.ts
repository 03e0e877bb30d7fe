import { MINUTE } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { matchesHost } from "@/lib/base/hosts.ts";
import { logger } from "@/lib/base/log.ts";
import type { Rules } from "@/lib/config/settings.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { type Gathered, gatherFacts } from "@/lib/engine/facts/gather.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { setClassificationWait } from "@/lib/store/facts/classifications.ts";
import type { DueSubject } from "@/lib/store/facts/due.ts";
import { isSyncPutOff } from "@/lib/store/facts/sync_schedule.ts";
import { setUrlUses } from "@/lib/store/facts/url_checks.ts";
import { decide } from "./decide.ts";
import { verdictStands } from "./standing.ts";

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
    context.tally.failed++;
  }
}

function judgeOrWait(context: EngineContext, item: DueSubject, mayWait: boolean): void {
  const { db, due, config, rules, clock } = context;
  const now = clock.wall();
  const labeler = context.catalog.named(item.labeler);
  if (!labeler) return due.remove(item);
  const gathered = gatherFacts(context, labeler, item.subject, now);
  const { facts, account } = gathered;
  const before = readSubject(db, item);
  const isLookingUp = account.pdsState === "pending" ||
    (account.syncState === "pending" && !isSyncPutOff(db, splitUri(item.subject).did, now));
  if (mayWait && isLookingUp && (!before || before.imported)) return due.awaitPds(item, config.PDS_WAIT_MS);
  due.remove(item);
  context.tally.judged++;

  const judgement = labeler.judge(facts, rules, now);
  if (verdictStands(db, { labeler, before, gathered, judgement, cause: item.cause })) return;
  decide(context, {
    labeler,
    facts,
    account,
    before,
    judgement,
    cause: item.cause,
    now,
  });
  if (labeler.urlsIn) setUrlUses(db, item.subject, judgement ? urlsToCheck(gathered, rules) : []);
  setClassificationWait(db, item, judgement ? gathered.unclassified?.textHash : undefined);
}

/** With test hosts set, an account's sites are left alone until it is known not to be on one. */
export function urlsToCheck({ facts: { pdsHost }, urls }: Gathered, { TEST_PDS_HOSTS }: Rules): string[] {
  return TEST_PDS_HOSTS.length > 0 && (pdsHost === null || matchesHost(pdsHost, TEST_PDS_HOSTS)) ? [] : urls;
}
