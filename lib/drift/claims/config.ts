import { hashOf } from "@/lib/base/hash.ts";

/** Stored fingerprints and signatures depend on how text is read. Changing that takes a new version. */
export const FINGERPRINT_VERSION = 1;

export interface ClaimConfig {
  /** The fewest words that can make a claim (`MIN_CLAIM_ALPHA_TOKENS`). */
  minAlphaTokens: number;
  /** How similar, from 0 to 1, a claim must be to a cluster's founder to join it. */
  joinSimilarity: number;
  /** How similar a new cluster must be to an older one to count as its variant. */
  variantSimilarity: number;
  /** Two numbers agree when they differ by no more than this share of the larger. */
  numberTolerance: number;
  /** The most clusters held in memory. */
  maxClusters: number;
}

export const DEFAULT_CLAIM_CONFIG: ClaimConfig = {
  minAlphaTokens: 3,
  joinSimilarity: 0.36,
  variantSimilarity: 0.27,
  numberTolerance: 0.1,
  maxClusters: 50_000,
};

/** Identifies what counts as the same claim. Capacity is left out, as it only sizes a deployment. */
export function claimConfigHash({ maxClusters: _, ...meaning }: ClaimConfig): string {
  return hashOf({ version: FINGERPRINT_VERSION, ...meaning });
}
