import type { Rules } from "@/lib/config/settings.ts";
import { messagesOf } from "@/lib/labelers/contract/findings.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";
import { type Advice, adviceFor, scoredTiers, tiersOf } from "@/lib/labelers/contract/rubric.ts";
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
  /** The fewest steps that reach the next tier by score; `null` at the top. */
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
  const advice = adviceFor(criteria, breakdown);
  const next = scoredTiers(tiersOf(labeler, rules)).find(({ minScore }) => minScore > score);
  const doable = advice.filter(({ key }) =>
    !criteria.find((criterion) => criterion.key === key)?.isCircumstance
  );
  const nextTier = next &&
    {
      tier: next.value,
      pointsNeeded: next.minScore - score,
      steps: fewestSteps(doable, next.minScore - score),
    };
  return { ...summarize(scored), name, signals, notes, advice, nextTier: nextTier ?? null };
}

function fewestSteps(largestFirst: Advice[], pointsNeeded: number): Advice[] {
  let gained = 0;
  return largestFirst.filter(({ points }) => (gained += points) - points < pointsNeeded);
}
