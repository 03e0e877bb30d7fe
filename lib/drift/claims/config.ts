import { hashOf } from "@/lib/base/hash.ts";

/** Stored fingerprints and signatures depend on how text is read. Changing that takes a new version. */
export const FINGERPRINT_VERSION = 2;

export interface ClaimConfig {
  /** The fewest words and numbers that can make a claim (`MIN_CLAIM_ALPHA_TOKENS`). */
  minAlphaTokens: number;
  /** How similar, from 0 to 1, a claim must be to one of a cluster's members to join it. */
  joinSimilarity: number;
  /** How similar is enough where the cluster has other members. */
  secondedSimilarity: number;
  /** How similar it must be to the members on average, so that one outlier cannot bring in another story. */
  meanSimilarity: number;
  /** How similar to one member is enough whatever that average. */
  sureSimilarity: number;
  /** How similar it must also be to the cluster's founder, so that a cluster cannot wander off. */
  founderSimilarity: number;
  /** How similar an opposed claim must be to count as a contradiction. */
  contradictionSimilarity: number;
  /** How similar a new cluster must be to an older one to count as its variant. */
  variantSimilarity: number;
  /** Two numbers agree when they differ by no more than this share of the larger. */
  numberTolerance: number;
  /** The most members of clusters held in memory. The rest are found on disk. */
  maxClusters: number;
}

export const DEFAULT_CLAIM_CONFIG: ClaimConfig = {
  minAlphaTokens: 3,
  joinSimilarity: 0.46,
  secondedSimilarity: 0.38,
  meanSimilarity: 0.36,
  sureSimilarity: 0.6,
  founderSimilarity: 0.15,
  contradictionSimilarity: 0.5,
  variantSimilarity: 0.33,
  numberTolerance: 0.1,
  maxClusters: 50_000,
};

/** Identifies what counts as the same claim. Capacity is left out, as it only sizes a deployment. */
export function claimConfigHash({ maxClusters: _, ...meaning }: ClaimConfig): string {
  return hashOf({ version: FINGERPRINT_VERSION, ...meaning });
}
