/** Acts on a judgement inside the caller's transaction: applies an override and the gate, then writes. */
import { isoTime } from "@/lib/base/clock.ts";
import { sha256 } from "@/lib/base/hash.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import {
  type Facts,
  type Judgement,
  type Labeler,
  ruleIdOf,
  type Verdict,
} from "@/lib/labelers/contract/labeler.ts";
import type { UnsignedLabel } from "@/lib/protocol/labels/label.ts";
import { removeSubject, saveSubject, type Subject } from "@/lib/store/decisions/subjects.ts";
import { readWithheld, removeWithheld, saveWithheld, type Withheld } from "@/lib/store/decisions/withheld.ts";
import type { Account } from "@/lib/store/facts/accounts.ts";
import type { Cause } from "@/lib/store/facts/due.ts";
import { countLabel } from "@/lib/store/labels/counts.ts";
import { newestLabels } from "@/lib/store/labels/log.ts";
import { isUnstatedSinceRestore } from "@/lib/store/labels/restored.ts";
import { recordDecision } from "@/lib/store/ledger/ledger.ts";
import { type Receipt, seal } from "@/lib/store/ledger/receipt.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { gate, type Hold } from "./gate.ts";
import { labelChanges } from "./label_changes.ts";

export interface Case {
  labeler: Labeler;
  facts: Facts;
  account: Account;
  /** The published decision, if there is one. */
  before: Subject | undefined;
  judgement: Judgement | null;
  cause: Cause;
  now: number;
}

/** Marks the hash of a decision that an operator pinned. */
const PINNED = "pinned:";

export function decide(context: EngineContext, matter: Case): void {
  const { db } = context;
  const { labeler, facts, before, judgement, cause } = matter;
  const values = valuesOf(matter);
  const restatesAll = mustRestate(db, matter);
  const earlier = readWithheld(db, { labeler: labeler.name, subject: facts.subject });
  const held = earlier && judgement && asksTheSame(earlier, judgement, values) ? earlier : undefined;

  // Withdrawing the label of something that is gone, and the operator's own word, need no permission.
  const labels = labelsFor(context, matter, values, { restatesAll: false });
  const hold = judgement && labels.length > 0 && !facts.override && gate(context, {
    labeler,
    ruleIds: ruleIdsOf(matter),
    cause,
    changesTier: before !== undefined && !before.imported && before.verdict.tier !== values[0],
    held,
  });
  if (judgement && hold) {
    // A pin that has ended goes even if its successor must wait, and a restore restates what stands meanwhile.
    const pinHasEnded = before?.decisionHash.startsWith(PINNED) ?? false;
    const standing = pinHasEnded ? undefined : before;
    const repairs = pinHasEnded || (restatesAll && (standing || hold.state !== "detect-only"))
      ? labelsFor(context, matter, standing ? [standing.verdict.tier] : [], { restatesAll })
      : [];
    if (pinHasEnded) removeSubject(db, { labeler: labeler.name, subject: facts.subject });
    return withhold(context, { ...matter, judgement, before: standing }, { ...hold, held, repairs });
  }
  if (earlier) removeWithheld(db, earlier.id);
  publish(context, matter, restatesAll ? labelsFor(context, matter, values, { restatesAll }) : labels);
}

function labelsFor(
  { db, config }: EngineContext,
  matter: Case,
  values: string[],
  { restatesAll }: { restatesAll: boolean },
): UnsignedLabel[] {
  const { labeler, facts, before, judgement, now } = matter;
  const uris = new Set([...before?.labelUris ?? [], ...judgement?.labelUris ?? []]);
  return labelChanges([...uris].flatMap((uri) => newestLabels(db, config.DID, uri)), {
    src: config.DID,
    own: labeler.tiers.map(({ value }) => value),
    values,
    uris: judgement?.labelUris ?? before?.labelUris ?? [facts.subject],
    exp: judgement?.expiresAt === undefined ? undefined : isoTime(judgement.expiresAt),
    restatesAll,
  }, now);
}

function mustRestate(db: Database, { labeler, facts, judgement, cause, now }: Case): boolean {
  const mayBeLost = labeler.scope !== "stream" && (judgement !== null || cause.endsWith("-deleted"));
  return mayBeLost && isUnstatedSinceRestore(db, [facts.subject, ...judgement?.labelUris ?? []], now);
}

/** Where a subject can have several values, each comes from a signal, so those must agree as well. */
function asksTheSame(entry: Withheld, judgement: Judgement, [tier]: string[]): boolean {
  const codes = ({ signals }: Verdict): string => signals.map(({ code }) => code).join();
  return entry.tier === tier && (!judgement.values || codes(entry.verdict) === codes(judgement.verdict));
}

/** An unchanged decision gets no receipt. */
function publish(context: EngineContext, matter: Case, labels: UnsignedLabel[]): void {
  const { labeler, facts, account, before, judgement, now } = matter;
  const key = { labeler: labeler.name, subject: facts.subject };
  const decisionHash = hashOfDecision(matter);
  const isChange = labels.length > 0 || decisionHash !== (before?.decisionHash ?? null);
  const receiptId = isChange
    ? record(context, matter, { status: "published", labels })
    : before?.receiptId ?? null;
  for (const val of new Set(labels.filter(({ neg }) => !neg).map(({ val }) => val))) {
    countLabel(context.db, labeler.name, val, now);
  }
  if (!judgement || decisionHash === null) return removeSubject(context.db, key);

  const keepsItsTime = before && (!isChange || (before.imported && labels.length === 0));
  const pinEndsAt = Date.parse(facts.override?.expiresAt ?? "");
  saveSubject(context.db, {
    ...key,
    ...judgement,
    unlisted: labeler.isUnlisted?.(facts.records) ?? false,
    verdict: { ...judgement.verdict, tier: facts.override?.tier ?? judgement.verdict.tier },
    reviewAt: pinEndsAt < (judgement.reviewAt ?? Infinity) ? pinEndsAt : judgement.reviewAt,
    labeledAt: keepsItsTime ? before.labeledAt : now,
    classification: facts.classification,
    imported: false,
    decisionHash,
    receiptId,
  }, { account, isNew: !before });
}

function withhold(
  context: EngineContext,
  matter: Case & { judgement: Judgement },
  { state, reason, held, repairs }: Hold & { held: Withheld | undefined; repairs: UnsignedLabel[] },
): void {
  const { labeler, facts, account, before, judgement: { name, verdict, reviewAt }, now } = matter;
  if (before && matter.cause === "record-deleted") {
    // The tier stands, but the deleted record's words must not.
    const wordless = { ...before.verdict, signals: [], notes: [] };
    saveSubject(context.db, { ...before, name, verdict: wordless }, { account, isNew: false });
  }
  const decisionHash = `${state}:${hashOfDecision(matter)}`;
  const isSame = held?.decisionHash === decisionHash && repairs.length === 0;
  if (isSame && held.name === name && held.reviewAt === reviewAt && held.state === state) return;
  saveWithheld(context.db, {
    id: held?.id ?? null,
    labeler: labeler.name,
    subject: facts.subject,
    name,
    hidden: account.status !== "active",
    state,
    reason,
    ruleId: ruleIdsOf(matter)[0] ?? verdict.tier,
    tier: verdict.tier,
    publishedTier: before?.verdict.tier ?? null,
    verdict,
    decisionHash,
    // A staged change is not yet a decision.
    receiptId: isSame || (state === "staged" && repairs.length === 0)
      ? held?.receiptId ?? null
      : record(context, matter, {
        status: state === "staged" ? "quarantine" : state,
        reason,
        labels: repairs,
      }),
    createdAt: held?.createdAt ?? now,
    reviewAt,
  });
}

function record(
  { db, config, configHash }: EngineContext,
  matter: Case,
  outcome: Pick<Receipt, "status" | "reason"> & { labels: UnsignedLabel[] },
): number {
  const { labeler, facts, judgement, cause, now } = matter;
  return recordDecision(db, {
    src: config.DID,
    labeler: labeler.name,
    subject: facts.subject,
    ruleVersion: labeler.ruleVersion,
    configHash,
    inputs: facts,
    decidedAt: isoTime(now),
    cause,
    verdict: judgement && seal(judgement.verdict),
    tier: valuesOf(matter)[0] ?? null,
    ruleId: ruleIdsOf(matter)[0] ?? null,
    ...outcome,
  }).id;
}

/** The label values that a judgement asks for, once an override is applied. */
export function valuesOf({ facts, judgement }: Pick<Case, "facts" | "judgement">): string[] {
  if (!judgement) return [];
  return facts.override ? [facts.override.tier] : judgement.values ?? [judgement.verdict.tier];
}

function ruleIdsOf(matter: Case): string[] {
  if (matter.judgement && matter.facts.override) return ["override"];
  return valuesOf(matter).flatMap((value) =>
    matter.labeler.tiers.filter((tier) => tier.value === value).map(ruleIdOf)
  );
}

function hashOfDecision({ facts: { override }, judgement }: Case): string | null {
  return judgement &&
    `${override ? PINNED : ""}${sha256(JSON.stringify([seal(judgement.verdict), override])).slice(0, 24)}`;
}
