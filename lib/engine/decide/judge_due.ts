import type { EngineContext } from "@/lib/engine/context/context.ts";
import { alone, setAsideFault } from "@/lib/engine/context/isolation.ts";
import { gatherFacts, urlsToCheck } from "@/lib/engine/facts/gather.ts";
import { fileOutside } from "@/lib/engine/facts/outside.ts";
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
import { matterOf, openCase } from "./case.ts";
import { decide } from "./decide.ts";
import type { WaveForecast } from "./waves.ts";

/** Judges one subject from the queue. A failure is undone, shown and retried later, and holds up no other. */
export function judgeDue(
  context: EngineContext,
  item: DueSubject,
  options: { mayWait: boolean; waves: WaveForecast },
): void {
  alone(context, () => judgeOrWait(context, item, options), (reason) => {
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

function judgeOrWait(
  context: EngineContext,
  item: DueSubject,
  { mayWait, waves }: { mayWait: boolean; waves: WaveForecast },
): void {
  const { db, due, config, rules, clock } = context;
  const now = clock.wall();
  const key = { labeler: item.labeler, subject: item.subject };
  const { did } = splitUri(key.subject);
  const labeler = context.catalog.named(key.labeler);
  const { status, pdsState, syncState } = readAccount(db, did);
  if (!labeler || !(context.labelers.includes(labeler) || status === "deleted")) return due.remove(item);

  const before = readSubject(db, key);
  const unsure = unsureLabelsOf(db, key);
  const isLookingUp = status !== "deleted" &&
    (pdsState === "pending" || (syncState === "pending" && !isSyncPutOff(db, did, now)));
  if (mayWait && isLookingUp && (!before || before.imported || unsure.length > 0)) {
    return due.awaitPds(item, config.PDS_WAIT_MS);
  }
  const gathered = gatherFacts(context, labeler, key.subject, now);
  const { outside } = gathered;
  if (mayWait && outside.awaitsText && !before) {
    setChecks(db, key.subject, releaseFormerTexts(context, key, outside), outside.stored);
    return due.awaitPds(item, config.PDS_WAIT_MS);
  }
  due.remove(item);
  context.tally.judged++;

  const matter = openCase(context, { ...gathered, labeler, key, before, unsure, cause: item.cause, now });
  carryOut(context, matter, decide(matterOf(context, matter, waves)));
  if (labeler.urlsIn) setUrlUses(db, key.subject, matter.judgement ? urlsToCheck(gathered, rules) : []);
  outside.wanted = releaseFormerTexts(context, key, outside);
  fileOutside(context, labeler, key.subject, outside, { isJudged: matter.judgement !== null });
  setClassificationWait(db, key, matter.judgement ? gathered.unclassified?.textHash : undefined);
}
