/** The evidence that a fingerprint configuration is fit to release. */
import { z } from "zod";
import { UserError } from "@/lib/base/errors.ts";
import { type ClaimConfig, claimConfigHash, FINGERPRINT_VERSION } from "@/lib/drift/claims/config.ts";
import {
  clusterTexts,
  type LabelledPair,
  measureFlips,
  scorePairs,
  textsOf,
} from "@/lib/drift/claims/evaluate.ts";
import { MUTATION_NAMES, type MutationName } from "@/lib/drift/claims/mutations.ts";

export interface StabilityThresholds {
  /** The highest flip rate for each kind of edit. */
  maxFlipRates: Record<MutationName, number>;
  minPrecision: number;
  minF1: number;
}

export const DEFAULT_STABILITY_THRESHOLDS: StabilityThresholds = {
  maxFlipRates: {
    whitespace: 0.02,
    casefold: 0.02,
    punct: 0.02,
    emoji: 0.02,
    url: 0.02,
    stance: 0.02,
    small_edit: 0.5,
  },
  minPrecision: 0.7,
  minF1: 0.6,
};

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

/** Flip rates over all the texts, and precision and F1 where there are labelled pairs. */
export function testStability(
  sample: { texts: string[]; pairs: LabelledPair[] },
  config: ClaimConfig,
  thresholds: StabilityThresholds = DEFAULT_STABILITY_THRESHOLDS,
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
  if (sample.pairs.length > 0) {
    const { precision, f1 } = scorePairs(
      sample.pairs,
      new Map(texts.map((text, at) => [text, clusters[at] ?? null])),
    );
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
