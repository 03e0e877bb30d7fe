/** Writes what was decided, inside the caller's transaction: the receipt, the labels, and the subject's rows. */
import { isoTime } from "@/lib/base/clock.ts";
import { sha256 } from "@/lib/base/hash.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { askForScrub } from "@/lib/engine/facts/scrubber.ts";
import { fallbackName } from "@/lib/labelers/contract/labeler.ts";
import { shownName } from "@/lib/labelers/contract/records.ts";
import type { UnsignedLabel } from "@/lib/protocol/labels/label.ts";
import { recordChange, spendBudget } from "@/lib/store/decisions/limits.ts";
import { endRejections, hasUrlInDoubt, storeRejection } from "@/lib/store/decisions/rejections.ts";
import { eraseSubjectWords, removeSubject, saveSubject } from "@/lib/store/decisions/subjects.ts";
import { NO_LABEL, removeWithheld, saveWithheld } from "@/lib/store/decisions/withheld.ts";
import { citeRecords } from "@/lib/store/facts/records.ts";
import { countLabel } from "@/lib/store/labels/counts.ts";
import { clearUnsureLabels } from "@/lib/store/labels/restored.ts";
import { type Inputs, inputsOf } from "@/lib/store/ledger/inputs.ts";
import { recordDecision } from "@/lib/store/ledger/ledger.ts";
import { type Receipt, seal } from "@/lib/store/ledger/receipt.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { budgetsOf, type Case, PINNED, ruleIdsOf, valuesOf } from "./case.ts";
import type { Hold, Outcome } from "./decide.ts";
import { hasOnlyMainRecord, isListingOwed } from "./knowledge.ts";
import { windowStart } from "./waves.ts";

export function carryOut(context: EngineContext, matter: Case, outcome: Outcome): void {
  const { action } = outcome;
  if (action === "wait") return;
  if (typeof action === "string") publish(context, matter, outcome);
  else withhold(context, matter, outcome, action);
  if (matter.unsure.length > 0) clearUnsureLabels(context.db, matter.key);
}

/** A decision gets a receipt unless its inputs, its rules and its result are all those of the last. */
function publish(context: EngineContext, matter: Case, { action, labels, replaces }: Outcome): void {
  const { db } = context;
  const { labeler, key, facts, account, before, earlier, judgement, now } = matter;
  if (earlier) removeWithheld(db, earlier.id);
  if (action === "pass") {
    if (replaces) recordChange(db, key, now);
    for (const { name } of budgetsOf(context, matter)) {
      spendBudget(db, name, { now, since: windowStart(context) });
    }
  }
  const inputs = inputsOf(facts, matter.stored);
  const decisionHash = hashOfDecision(context, matter, inputs);
  const isChange = labels.length > 0 ||
    (judgement ? decisionHash !== before?.decisionHash : before !== undefined);
  const receiptId = isChange
    ? record(context, matter, { status: "published", labels, inputs })
    : before?.receiptId ?? null;
  for (const val of new Set(labels.filter(({ neg }) => !neg).map(({ val }) => val))) {
    countLabel(db, labeler.name, val, now);
  }
  if (!judgement) return removeSubject(db, key);

  const tier = facts.override?.tier ?? judgement.verdict.tier;
  // A rejection ends when the subject has another tier, unless that is from facts that are still to come.
  if (matter.rejections.length > 0 && !facts.override && !isProvisional(db, matter)) {
    endRejections(db, key, { except: tier });
  }
  const pinEndsAt = Date.parse(facts.override?.expiresAt ?? "");
  saveSubject(db, {
    labeler: key.labeler,
    subject: key.subject,
    uri: judgement.uri,
    name: shownName(judgement),
    website: judgement.website,
    proof: judgement.proof,
    labelUris: judgement.labelUris,
    unlisted: labeler.isUnlisted?.(facts.records) ?? false,
    verdict: { ...judgement.verdict, tier },
    reviewAt: pinEndsAt < (judgement.reviewAt ?? Infinity) ? pinEndsAt : judgement.reviewAt,
    labeledAt: before?.verdict.tier === tier ? before.labeledAt : now,
    classification: facts.classification,
    imported: false,
    decisionHash,
    receiptId,
  }, { account, isNew: !before });
}

function isProvisional(db: Database, { key, account, unclassified, outside }: Case): boolean {
  return isListingOwed(account) || unclassified !== undefined || outside.awaitsText ||
    hasUrlInDoubt(db, key.subject);
}

function withhold(
  context: EngineContext,
  matter: Case,
  { labels, keepsStanding }: Outcome,
  { state, reason }: Hold,
): void {
  const { db, clock, stagedSince } = context;
  const { labeler, key, facts, account, before, held, judgement, cause, now } = matter;
  if (before && !keepsStanding) removeSubject(db, key);
  // An imported name is from a profile, which the listing has not brought.
  if (before?.imported && before.name !== fallbackName(key.subject) && hasOnlyMainRecord(labeler, facts)) {
    eraseSubjectWords(db, before);
    askForScrub(context);
  }
  if (state === "staged") stagedSince.getOrInsert(labeler.name, clock.steady());
  // A rejection covers every value that was asked for.
  for (const tier of state === "rejected" ? valuesOf(matter).slice(1) : []) {
    storeRejection(db, { ...key, tier, reason });
  }

  const inputs = inputsOf(facts, matter.stored);
  const decisionHash = `${state}:${hashOfDecision(context, matter, inputs)}`;
  // A staged change is not yet a decision.
  const needsReceipt = labels.length > 0 || (state !== "staged" && held?.decisionHash !== decisionHash);
  const verdict = judgement?.verdict ?? { tier: NO_LABEL, score: 0, breakdown: {}, signals: [], notes: [] };
  const reviewAt = judgement?.reviewAt ?? null;
  const publishedTier = keepsStanding ? before?.verdict.tier ?? null : null;
  const isAsItWas = held?.decisionHash === decisionHash && held.state === state &&
    held.reviewAt === reviewAt && held.publishedTier === publishedTier;
  if (isAsItWas && !needsReceipt) return;
  saveWithheld(db, {
    ...key,
    id: held?.id ?? null,
    name: judgement ? shownName(judgement) : fallbackName(key.subject),
    hidden: account.status !== "active" || !judgement || (labeler.isUnlisted?.(facts.records) ?? false),
    state,
    reason: state === "staged" ? cause : reason,
    ruleId: ruleIdsOf(matter)[0] ?? verdict.tier,
    tier: verdict.tier,
    publishedTier,
    verdict,
    decisionHash,
    receiptId: needsReceipt
      ? record(context, matter, { status: state === "staged" ? "quarantine" : state, reason, labels, inputs })
      : held?.receiptId ?? null,
    createdAt: held?.createdAt ?? now,
    reviewAt,
  });
}

function record(
  { db, config, configHash }: EngineContext,
  matter: Case,
  { status, reason, labels, inputs }: Pick<Receipt, "status" | "reason"> & {
    labels: UnsignedLabel[];
    inputs: Inputs;
  },
): number {
  const { labeler, key, judgement, cause, now } = matter;
  citeRecords(db, matter.stored);
  return recordDecision(db, {
    labeler: key.labeler,
    subject: key.subject,
    src: config.DID,
    ruleVersion: labeler.ruleVersion,
    configHash,
    decidedAt: isoTime(now),
    cause,
    verdict: judgement && seal(judgement.verdict),
    tier: valuesOf(matter)[0] ?? null,
    ruleId: ruleIdsOf(matter)[0] ?? null,
    status,
    reason,
    labels,
    inputs,
    cited: matter.stored,
  }).id;
}

function hashOfDecision(
  { configHash }: EngineContext,
  { labeler, facts, judgement }: Case,
  inputs: Inputs,
): string {
  const decision = [inputs, labeler.ruleVersion, configHash, judgement && seal(judgement.verdict)];
  return `${facts.override ? PINNED : ""}${sha256(JSON.stringify(decision)).slice(0, 24)}`;
}
