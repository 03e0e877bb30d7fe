/** Reads all that deciding needs to know of one subject. */
import { isoTime } from "@/lib/base/clock.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import type { Gathered } from "@/lib/engine/facts/gather.ts";
import { emitModeOf } from "@/lib/labelers/contract/catalog.ts";
import {
  type Judgement,
  type Labeler,
  labelTargetsOf,
  publishedMarksOf,
  ruleIdOf,
  type Verdict,
} from "@/lib/labelers/contract/labeler.ts";
import { recordUri } from "@/lib/protocol/events/events.ts";
import { countBudgetUses } from "@/lib/store/decisions/limits.ts";
import { type Rejection, rejectionsOf } from "@/lib/store/decisions/rejections.ts";
import type { Subject } from "@/lib/store/decisions/subjects.ts";
import { NO_LABEL, readWithheld, type Withheld } from "@/lib/store/decisions/withheld.ts";
import type { Cause, SubjectKey } from "@/lib/store/facts/due.ts";
import { hasLabelAfter, newestLabels } from "@/lib/store/labels/log.ts";
import { lastRestore, recentRestore, type UnsureLabel } from "@/lib/store/labels/restored.ts";
import type { Matter } from "./decide.ts";
import { type Knowledge, knowledgeOf } from "./knowledge.ts";
import type { LabelsOut } from "./label_changes.ts";
import { type WaveForecast, windowStart } from "./waves.ts";

/** What is known of a subject before it is judged. */
export interface Known extends Gathered {
  labeler: Labeler;
  key: SubjectKey;
  /** The published decision, if there is one. */
  before: Subject | undefined;
  unsure: UnsureLabel[];
  cause: Cause;
  now: number;
}

export interface Case extends Known {
  judgement: Judgement | null;
  /** The withheld one, and the same again if it asks for what the judgement does. */
  earlier: Withheld | undefined;
  held: Withheld | undefined;
  rejections: Rejection[];
}

/** Marks the hash of a decision that an operator pinned. */
export const PINNED = "pinned:";

export function openCase({ db }: EngineContext, known: Known, judgement: Judgement | null): Case {
  const { key, facts } = known;
  const earlier = readWithheld(db, key);
  const held = earlier && asksTheSame(earlier, judgement, valuesOf({ facts, judgement }))
    ? earlier
    : undefined;
  return { ...known, judgement, earlier, held, rejections: rejectionsOf(db, key) };
}

export function matterOf(context: EngineContext, matter: Case, waves: WaveForecast): Matter {
  const { db, config } = context;
  const { labeler, key, facts, judgement, before, held, unsure, rejections, now } = matter;
  const values = valuesOf(matter);
  const knowledge = knowledgeOf(db, labeler, matter, before, { isRestored: unsure.length > 0 });
  const marks = judgement?.marks ?? [];
  const isPinned = judgement !== null && facts.override !== undefined;
  const hasPinEnded = before?.decisionHash.startsWith(PINNED) && !facts.override;
  return {
    knowledge,
    wanted: {
      values: [...values, ...marks],
      uris: judgement?.labelUris ?? [],
      cid: judgement?.cid,
      exp: judgement?.expiresAt === undefined ? undefined : isoTime(judgement.expiresAt),
    },
    standing: before && !unsure.some(({ isRefused }) => isRefused)
      ? { values: [before.verdict.tier], uris: before.labelUris }
      : undefined,
    out: labelsOut(context, matter, knowledge),
    operator: {
      pin: isPinned ? "in force" : hasPinEnded ? "ended" : undefined,
      rejected: rejections.find(({ tier }) => values.length > 0 ? values.includes(tier) : tier === NO_LABEL)
        ?.reason,
    },
    gate: {
      mode: emitModeOf(config, labeler),
      held,
      mayJoinWave: () => waves.mayBeTooLarge(key, { isWithdrawal: values.length === 0 }),
      spentBudget: () =>
        budgetsOf(context, matter).find(({ name, limit }) =>
          countBudgetUses(db, name, windowStart(context)) >= limit
        )?.name,
    },
    now,
  };
}

/** A first label for records that a backfill found reports what was already there, and spends nothing. */
export function budgetsOf({ config }: EngineContext, matter: Case): { name: string; limit: number }[] {
  const { labeler, before, stored } = matter;
  const isNews = labeler.scope === "stream" || (before && !before.imported) ||
    stored.some(({ isLive }) => isLive);
  return (isNews ? ruleIdsOf(matter) : []).flatMap((rule) => {
    const limit = config.LABELER_RULE_BUDGETS[rule];
    return limit === undefined ? [] : [{ name: `budget:${rule}`, limit }];
  });
}

/** The label values that a judgement asks for, once an override is applied. */
export function valuesOf({ facts, judgement }: Pick<Case, "facts" | "judgement">): string[] {
  if (!judgement) return [];
  return facts.override ? [facts.override.tier] : judgement.values ?? [judgement.verdict.tier];
}

export function ruleIdsOf(matter: Pick<Case, "labeler" | "facts" | "judgement">): string[] {
  if (matter.judgement && matter.facts.override) return ["override"];
  return valuesOf(matter).flatMap((value) =>
    matter.labeler.tiers.filter((tier) => tier.value === value).map(ruleIdOf)
  );
}

function labelsOut(context: EngineContext, matter: Case, knowledge: Knowledge): LabelsOut {
  const { db, config } = context;
  const { labeler, judgement, before, unsure, now } = matter;
  // A subject that has not been judged since a restore is in doubt however long ago that was.
  const doubted = unsure.length > 0 ? lastRestore(db) : recentRestore(db, now);
  const restore = labeler.scope === "stream" ? undefined : doubted;
  const judged = judgement?.labelUris ??
    (knowledge === "deleted" && restore ? likelyUris(context, matter) : []);
  const mayBeLost = restore && (before || emitModeOf(config, labeler) !== "detect-only")
    ? judged.filter((uri) => !hasLabelAfter(db, uri, restore.seq))
    : [];
  const unsureUris = [...new Set([...unsure.map(({ labelUri }) => labelUri), ...mayBeLost])];
  const uris = new Set([...before?.labelUris ?? [], ...judged, ...unsureUris]);
  const newest = [...uris].flatMap((uri) => newestLabels(db, config.DID, uri));
  // A mark that was never published is not named even to negate it.
  const marks = (labeler.marks ?? []).filter((mark) =>
    publishedMarksOf(labeler, config).includes(mark) || newest.some(({ val }) => val === mark.value)
  ).map(({ value }) => value);
  return {
    src: config.DID,
    own: [...labeler.tiers.map(({ value }) => value), ...marks],
    marks,
    newest,
    unsureUris,
    lostUpTo: unsureUris.length > 0 ? restore?.at : undefined,
  };
}

/** Where the labels of a subject that is gone would have been. */
function likelyUris({ rules }: EngineContext, { labeler, key: { subject }, before }: Case): string[] {
  if (labeler.scope !== "account") return [subject];
  const record = before?.uri ?? recordUri({ did: subject, collection: labeler.mainCollection, rkey: "self" });
  return labelTargetsOf(labeler, rules).map((target) => target === "did" ? subject : record);
}

/** Where a subject can have several values, each comes from a signal, so those must agree as well. */
function asksTheSame(entry: Withheld, judgement: Judgement | null, [tier = NO_LABEL]: string[]): boolean {
  const codes = ({ signals }: Verdict): string => signals.map(({ code }) => code).join();
  return entry.tier === tier && (!judgement?.values || codes(entry.verdict) === codes(judgement.verdict));
}
