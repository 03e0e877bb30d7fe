/** Acts on a judgement inside the caller's transaction: applies an override and the gate, then writes. */
import { isoTime } from "@/lib/clock.ts";
import type { EngineContext } from "@/lib/engine/context.ts";
import type { Account } from "@/lib/facts/accounts.ts";
import type { Cause } from "@/lib/facts/due.ts";
import { type Facts, type Judgement, type Labeler, ruleIdOf } from "@/lib/judge/labeler.ts";
import type { UnsignedLabel } from "@/lib/labels/label.ts";
import { newestLabels } from "@/lib/labels/log.ts";
import { sha256 } from "@/lib/ledger/hash.ts";
import { recordDecision } from "@/lib/ledger/ledger.ts";
import { type Receipt, seal } from "@/lib/ledger/receipt.ts";
import { gate, type Hold } from "./gate.ts";
import { labelChanges } from "./label_changes.ts";
import { isUnstatedSinceRestore } from "./restored.ts";
import { countLabel } from "./label_counts.ts";
import { removeSubject, saveSubject, type Subject } from "./subjects.ts";
import { readWithheld, removeWithheld, saveWithheld, type Withheld } from "./withheld.ts";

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
  const { db, config } = context;
  const { labeler, facts, before, judgement, cause, now } = matter;
  const values = valuesOf(matter);
  const uris = new Set([...before?.labelUris ?? [], ...judgement?.labelUris ?? []]);
  const mayBeLost = labeler.name !== "drift" && (judgement !== null || cause.endsWith("-deleted"));
  const restatesAll = mayBeLost && isUnstatedSinceRestore(db, [facts.subject, ...uris], now);
  const labels = labelChanges([...uris].flatMap((uri) => newestLabels(db, config.DID, uri)), {
    src: config.DID,
    own: labeler.tiers.map(({ value }) => value),
    values,
    uris: judgement?.labelUris ?? (restatesAll ? before?.labelUris ?? [facts.subject] : []),
    exp: judgement?.expiresAt === undefined ? undefined : isoTime(judgement.expiresAt),
    restatesAll,
  }, now);

  const earlier = readWithheld(db, { labeler: labeler.name, subject: facts.subject });
  const held = earlier?.tier === values[0] ? earlier : undefined;
  // Withdrawing the label of something that is gone, and the operator's own word, need no permission.
  const isOperators = facts.override !== undefined || before?.decisionHash.startsWith(PINNED);
  const hold = judgement && labels.length > 0 && !isOperators && gate(context, {
    labeler: labeler.name,
    ruleIds: ruleIdsOf(matter),
    cause,
    changesTier: before !== undefined && !before.imported && before.verdict.tier !== values[0],
    held,
  });
  if (judgement && hold) return withhold(context, { ...matter, judgement }, hold, held);
  if (earlier) removeWithheld(db, earlier.id);
  publish(context, matter, labels);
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
  hold: Hold,
  held: Withheld | undefined,
): void {
  const { labeler, facts, account, before, judgement: { name, verdict, reviewAt }, now } = matter;
  const decisionHash = `${hold.state}:${hashOfDecision(matter)}`;
  const { state, reason } = hold;
  const isSame = held?.decisionHash === decisionHash;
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
    receiptId: isSame || state === "staged"
      ? held?.receiptId ?? null
      : record(context, matter, { status: state, reason, labels: [] }),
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
