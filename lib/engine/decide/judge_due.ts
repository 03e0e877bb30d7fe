import type { EngineContext } from "@/lib/engine/context/context.ts";
import { alone, setAsideFault } from "@/lib/engine/context/isolation.ts";
import { gatherFacts, urlsToCheck } from "@/lib/engine/facts/gather.ts";
import { fileSiteClaim } from "@/lib/engine/facts/outside.ts";
import { releaseFormerTexts } from "@/lib/engine/facts/privacy.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import { setChecks } from "@/lib/store/facts/checks.ts";
import { setClassificationWait } from "@/lib/store/facts/classifications.ts";
import type { DueSubject } from "@/lib/store/facts/due.ts";
import { isSyncPutOff } from "@/lib/store/facts/sync_schedule.ts";
import { setUrlUses } from "@/lib/store/facts/url_checks.ts";
import { unsureLabelsOf } from "@/lib/store/labels/restored.ts";
import { carryOut } from "./carry_out.ts";
import { type Case, type Known, matterOf, openCase } from "./case.ts";
import { decide } from "./decide.ts";
import type { WaveForecast } from "./waves.ts";

/** A group ends at either limit, so that it takes some tens of milliseconds, or little more than its one large record does. */
const GROUP_SUBJECTS = 128;
const GROUP_BYTES = 128 * 1024;

interface Options {
  mayWait: boolean;
  waves: WaveForecast;
}

/** Judges one subject from the queue. A failure is undone, shown and retried later, and holds up no other. */
export function judgeDue(context: EngineContext, item: DueSubject, options: Options): void {
  alone(context, () => judgeGroup(context, [item], options), (reason) => {
    context.tally.failed++;
    if (!context.due.postpone(item)) return;
    setAsideFault(
      context,
      "Judging a subject",
      { did: splitUri(item.subject).did, payload: item.subject },
      reason,
    );
  });
}

/** Takes some subjects off the front of `items` and judges them: one, if each needs its own savepoint or its own turn. */
export function judgeNext(context: EngineContext, items: DueSubject[], options: Options): void {
  if (context.isInOnePiece && !context.config.LABELER_PACING) {
    alone(context, () => judgeGroup(context, items, options), () => {});
  } else for (const item of items.splice(0, 1)) judgeDue(context, item, options);
}

/**
 * Each step is taken for the whole group before the next. Its code then stays in the processor's caches, which
 * saves about a third of the time.
 */
function judgeGroup(context: EngineContext, items: DueSubject[], { mayWait, waves }: Options): void {
  const { due } = context;
  const group: Known[] = [];
  const toJudgeAgain: DueSubject[] = [];
  for (let bytes = 0, item; group.length < GROUP_SUBJECTS && bytes < GROUP_BYTES && (item = items.shift());) {
    const known = gatherOrWait(context, item, mayWait);
    if (!known) continue;
    group.push(known);
    // At once, because it is a fact of the subjects that follow.
    toJudgeAgain.push(...fileSiteClaim(context, known.labeler, item.subject, known.outside));
    // Another of the group may be the last to use a dead URL, whose return would then go unheard.
    if (known.facts.deadUrls) setUrlUses(context.db, item.subject, urlsToCheck(known, context.rules));
    for (const { size } of known.stored) bytes += size;
  }
  const judgements = group.map(({ labeler, facts, now }) => labeler.judge(facts, context.rules, now));
  const cases = group.map((known, at) => openCase(context, known, judgements[at] ?? null));
  for (const matter of cases) {
    // Only now, because a wave's forecast counts the subjects that are still in the queue.
    due.remove(matter.key);
    carryOut(context, matter, decide(matterOf(context, matter, waves)));
  }
  for (const matter of cases) fileLookups(context, matter);
  for (const item of toJudgeAgain) due.mark(item);
  context.tally.judged += cases.length;
}

/** Gives nothing for a subject that has to wait, or is no longer ours to judge. */
function gatherOrWait(context: EngineContext, item: DueSubject, mayWait: boolean): Known | void {
  const { db, due, config, clock } = context;
  const now = clock.wall();
  const key = { labeler: item.labeler, subject: item.subject };
  const { did } = splitUri(key.subject);
  const labeler = context.catalog.named(key.labeler);
  const account = readAccount(db, did);
  const { status, pdsState, syncState } = account;
  if (!labeler || !(context.labelers.includes(labeler) || status === "deleted")) return due.remove(item);

  const before = readSubject(db, key);
  const unsure = unsureLabelsOf(db, key);
  const isLookingUp = status !== "deleted" &&
    (pdsState === "pending" || (syncState === "pending" && !isSyncPutOff(db, did, now)));
  if (mayWait && isLookingUp && (!before || before.imported || unsure.length > 0)) {
    return due.awaitPds(item, config.PDS_WAIT_MS);
  }
  const gathered = gatherFacts(context, labeler, key.subject, now, account);
  const { outside } = gathered;
  if (mayWait && outside.awaitsText && !before) {
    const hasText = setChecks(db, key.subject, releaseFormerTexts(context, key, outside), outside.stored);
    return hasText ? due.mark(item) : due.awaitPds(item, config.PDS_WAIT_MS);
  }
  return { labeler, key, before, unsure, cause: item.cause, now, ...gathered };
}

/** Files what a subject that was judged needs to have asked. With nothing to label, it needs nothing. */
function fileLookups(context: EngineContext, matter: Case): void {
  const { db, rules } = context;
  const { labeler, key, judgement, outside } = matter;
  if (labeler.urlsIn) setUrlUses(db, key.subject, judgement ? urlsToCheck(matter, rules) : []);
  const wanted = releaseFormerTexts(context, key, outside);
  if (setChecks(db, key.subject, judgement ? wanted : [], outside.stored)) {
    context.due.mark({ ...key, cause: "reference" });
  }
  setClassificationWait(db, key, judgement ? matter.unclassified?.textHash : undefined);
}
