import type { Rules } from "@/lib/config/settings.ts";
import { messagesOf } from "@/lib/labelers/contract/findings.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";
import { BARRED_TIER, isImitation, PROOF_ADVICE } from "@/lib/labelers/contract/proof.ts";
import {
  type Advice,
  adviceFor,
  type Criterion,
  scoredTiers,
  tiersOf,
} from "@/lib/labelers/contract/rubric.ts";
import type { Scored } from "./record_set.ts";

export interface ScoreSummary {
  labeler: string;
  subject: string;
  score: number;
  tier: string;
  breakdown: Record<string, number>;
  testSignals: string[];
  validationNotes: string[];
}

export interface Explanation extends ScoreSummary {
  name: string;
  signals: Finding[];
  notes: Finding[];
  advice: Advice[];
  /** It uses the name and website of an account that has proved the site, so points alone cannot lift it. */
  isImitation: boolean;
  /** The fewest steps that reach the next tier; `null` at the top. An imitation's first step is a proof. */
  nextTier: { tier: string; pointsNeeded: number; steps: Advice[] } | null;
}

export function summarize({ labeler, subject, judgement: { verdict } }: Scored): ScoreSummary {
  return {
    labeler: labeler.name,
    subject,
    score: verdict.score,
    tier: verdict.tier,
    breakdown: verdict.breakdown,
    testSignals: messagesOf(verdict.signals),
    validationNotes: messagesOf(verdict.notes),
  };
}

export function explain(scored: Scored, rules: Rules): Explanation {
  const { labeler, judgement: { name, verdict: { score, breakdown, signals, notes } } } = scored;
  const criteria = labeler.criteria(rules);
  const isCopy = isImitation({ notes });
  const next = scoredTiers(tiersOf(labeler, rules)).find(({ value, minScore }) =>
    minScore > score || (isCopy && value === BARRED_TIER)
  );
  const pointsNeeded = Math.max(0, (next?.minScore ?? 0) - score);
  const first = isCopy ? [PROOF_ADVICE] : [];
  const gains = isCopy && pointsNeeded === 0
    ? []
    : adviceFor(criteria.map((criterion) => withAdviceOnMissing(criterion, notes)), breakdown);
  const doable = gains.filter(({ key }) =>
    !criteria.find((criterion) => criterion.key === key)?.isCircumstance
  );
  return {
    ...summarize(scored),
    name,
    signals,
    notes,
    isImitation: isCopy,
    advice: [...first, ...gains],
    nextTier: next
      ? { tier: next.value, pointsNeeded, steps: [...first, ...fewestSteps(doable, pointsNeeded)] }
      : null,
  };
}

/** Someone who has filled a field in must not be told to add it. */
function withAdviceOnMissing(criterion: Criterion, notes: Finding[]): Criterion {
  const isMissing = notes.some(({ code, field }) =>
    code === "missing-record" && field === criterion.referenceField
  );
  const advice =
    `Save the ${criterion.title.toLowerCase()} again. The field points at a record that its server says is not there.`;
  return isMissing ? { ...criterion, advice } : criterion;
}

function fewestSteps(largestFirst: Advice[], pointsNeeded: number): Advice[] {
  let gained = 0;
  return largestFirst.filter(({ points }) => (gained += points) - points < pointsNeeded);
}
