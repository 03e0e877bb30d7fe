import { UserError } from "@/lib/base/errors.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import * as parse from "@/lib/config/parsers.ts";
import type { Rules, SettingTable } from "@/lib/config/settings.ts";
import type { Finding, Labeler, Tier, Verdict } from "./labeler.ts";

export interface Criterion {
  /** Its key in a breakdown. */
  key: string;
  title: string;
  /** The most it can earn or, for a penalty, the most it can cost as a negative number. */
  points: number;
  earnedWhen: string;
  /** What to do when it is missed. */
  advice: string;
  /** No edit earns it, so it is never offered as a quick step. */
  isCircumstance?: boolean;
  /** The criterion whose advice earns this one too, when both are missed. */
  comesWith?: string;
  /** The field whose reference earns it, unless the record that it points at is missing. */
  referenceField?: string;
}

/** A row of a rubric. `check` gives the points earned, or `true` for all of them. */
export interface ScoredCriterion<Subject> extends Criterion {
  check(subject: Subject): boolean | number;
  /** What `check` looks at, in words; empty if the subject has none. */
  shown(subject: Subject): string;
}

export interface Advice {
  key: string;
  /** The most that following it can add. */
  points: number;
  text: string;
}

export const LIKELY_TEST = "likely-test";

export function verdictFor<Subject>(
  subject: Subject,
  rules: { rubric: readonly ScoredCriterion<Subject>[]; tiers: readonly Tier[] },
  findings: { signals: Finding[]; notes: Finding[] },
): Verdict {
  const breakdown: Record<string, number> = {};
  let score = 0;
  for (const { key, points, check } of rules.rubric) {
    const result = check(subject);
    const earned = typeof result === "number" ? result : result ? points : 0;
    // A penalty takes only what is there, so that the parts add up to a score of zero or more.
    score += breakdown[key] = Math.max(earned, 0 - score);
  }
  const tier = findings.signals.length > 0 ? LIKELY_TEST : tierForScore(rules.tiers, score).value;
  return { tier, score, breakdown, ...findings };
}

export function judgedValuesOf<Subject>(
  subject: Subject,
  rubric: readonly ScoredCriterion<Subject>[],
): Record<string, string> {
  return Object.fromEntries(rubric.map(({ key, shown }) => [key, excerpt(shown(subject)).toWellFormed()]));
}

/** A labeler's tiers with the cut-offs that are in force. */
export function tiersOf({ tiers }: Pick<Labeler, "tiers">, rules: Rules): Tier[] {
  return tiers.map((tier) =>
    tier.minScoreSetting
      ? { ...tier, minScore: Reflect.get(rules, tier.minScoreSetting) ?? tier.minScore }
      : tier
  );
}

/** The rule settings that move these tiers' cut-offs. */
export function cutOffSettings(tiers: readonly Tier[]): SettingTable {
  return Object.fromEntries(
    scoredTiers(tiers).flatMap(({ value, minScore, minScoreSetting }) => {
      const about = `The lowest score that earns \`${value}\`.`;
      return minScoreSetting
        ? [[minScoreSetting, { parser: parse.integer(1, 1100), default: `${minScore}`, about }]]
        : [];
    }),
  );
}

/** Refuses cut-offs that would leave a tier with no score of its own. */
export function checkCutOffs(labelers: readonly Labeler[], rules: Rules): void {
  for (const labeler of labelers) {
    const lowestFirst = tiersOf({ tiers: scoredTiers(labeler.tiers) }, rules);
    for (const [index, higher] of lowestFirst.entries()) {
      const lower = lowestFirst[index - 1];
      if (!lower || Number(lower.minScore) < Number(higher.minScore)) continue;
      throw new UserError(
        `${lower.minScoreSetting} must be lower than ${higher.minScoreSetting}; found ${lower.minScore} and ${higher.minScore}`,
      );
    }
  }
}

/** The tiers that follow from a score, lowest first. */
export function scoredTiers(tiers: readonly Tier[]): (Tier & { minScore: number })[] {
  return tiers.filter((tier): tier is Tier & { minScore: number } => tier.minScore !== undefined)
    .sort((a, b) => a.minScore - b.minScore);
}

export function tierForScore(tiers: readonly Tier[], score: number): Tier {
  const tier = scoredTiers(tiers).findLast(({ minScore }) => score >= minScore);
  if (!tier) throw new RangeError(`No tier covers a score of ${score}`);
  return tier;
}

/** When a tier is given, in words. */
export function tierCondition(tiers: readonly Tier[], { value, minScore, description }: Tier): string {
  if (minScore === undefined) return value === LIKELY_TEST ? "Any test signal" : description;
  const next = scoredTiers(tiers).find((tier) => tier.minScore > minScore);
  return `${minScore} ${next ? `to ${next.minScore - 1} points` : "points or more"}, and no signal`;
}

/** What is missing from a breakdown, the largest gain first. */
export function adviceFor(criteria: readonly Criterion[], breakdown: Record<string, number>): Advice[] {
  const missing = ({ key, points }: Criterion): number => Math.max(points, 0) - (breakdown[key] ?? 0);
  const missed = criteria.filter((criterion) => missing(criterion) > 0);
  const stepOf = ({ key, comesWith }: Criterion): string =>
    missed.find((other) => other.key === comesWith)?.key ?? key;
  return missed.filter((criterion) => stepOf(criterion) === criterion.key)
    .map(({ key, advice }) => ({
      key,
      points: missed.filter((part) => stepOf(part) === key).reduce((sum, part) => sum + missing(part), 0),
      text: advice,
    }))
    .sort((a, b) => b.points - a.points);
}
