/** The evidence that a fingerprint configuration is fit to release. */
import { z } from "zod";
import { UserError } from "@/lib/base/errors.ts";
import { type ClaimConfig, claimConfigHash, FINGERPRINT_VERSION } from "@/lib/drift/claims/config.ts";
import {
  clusterTexts,
  type LabelledPair,
  measureFlips,
  scoreGroups,
  scorePairs,
  textsOf,
} from "@/lib/drift/claims/evaluate.ts";
import { MUTATION_NAMES, type MutationName } from "@/lib/drift/claims/mutations.ts";

export interface StabilityThresholds {
  /** The highest flip rate for each kind of edit. */
  maxFlipRates: Record<MutationName, number>;
  maxCollisionRate: number;
  maxChurnRate: number;
  minPrecision: number;
  minF1: number;
}

export interface StabilityCheck {
  name: string;
  value: number;
  bound: "max" | "min";
  limit: number;
  ok: boolean;
}

export interface StabilityReport {
  fp_version: number;
  config_hash: string;
  texts: number;
  gated: number;
  pairs: number;
  checks: StabilityCheck[];
  ok: boolean;
}

export const stabilityReportSchema = z.object({
  fp_version: z.int(),
  config_hash: z.string(),
  texts: z.int(),
  gated: z.int(),
  pairs: z.int(),
  checks: z.array(z.object({
    name: z.string(),
    value: z.number(),
    bound: z.enum(["max", "min"]),
    limit: z.number(),
    ok: z.boolean(),
  })).min(1),
  ok: z.boolean(),
}) satisfies z.ZodType<StabilityReport>;

/**
 * Flip rates over all the texts, precision and F1 where there are labelled pairs, and collisions and churn
 * where there are groups: each holds wordings of one claim, and no two hold the same.
 */
export function testStability(
  sample: { texts: string[]; pairs: LabelledPair[]; groups?: string[][] },
  config: ClaimConfig,
  thresholds: StabilityThresholds,
): StabilityReport {
  const texts = [...new Set([...sample.texts, ...textsOf(sample.pairs)])];
  const clusters = clusterTexts(texts, config);
  const gated = clusters.filter((cluster) => cluster === null).length;
  if (gated === texts.length) {
    throw new UserError("No text in the input makes a claim, so nothing can be tested");
  }

  const flips = measureFlips(texts, config);
  const checks = MUTATION_NAMES.map((name) =>
    check(`drift_${name}`, flips[name], "max", thresholds.maxFlipRates[name])
  );
  const clusterOf = new Map(texts.map((text, at) => [text, clusters[at] ?? null]));
  if (sample.groups?.length) {
    const { collisions, churn } = scoreGroups(sample.groups, clusterOf);
    checks.push(
      check("collision_rate", collisions, "max", thresholds.maxCollisionRate),
      check("churn_rate", churn, "max", thresholds.maxChurnRate),
    );
  }
  if (sample.pairs.length > 0) {
    const { precision, f1 } = scorePairs(sample.pairs, clusterOf);
    checks.push(
      check("precision", precision, "min", thresholds.minPrecision),
      check("f1", f1, "min", thresholds.minF1),
    );
  }
  return {
    fp_version: FINGERPRINT_VERSION,
    config_hash: claimConfigHash(config),
    texts: texts.length,
    gated,
    pairs: sample.pairs.length,
    checks,
    ok: checks.every(({ ok }) => ok),
  };
}

/** Judges the figures again rather than trusting a file's `ok` fields. */
export function failedChecks({ checks }: StabilityReport): string[] {
  return checks.filter(({ name, value, bound, limit }) => !check(name, value, bound, limit).ok).map((
    { name },
  ) => name);
}

function check(name: string, value: number, bound: "max" | "min", limit: number): StabilityCheck {
  return { name, value, bound, limit, ok: bound === "max" ? value <= limit : value >= limit };
}
