import { type Series, sum, watched, Z_95 } from "./series.ts";

export interface RateSample {
  posts: number;
  bins: number;
  /** Posts per watched bin. */
  rate: number;
}

export interface CorrectionResistance {
  before: RateSample;
  after: RateSample;
  /** The rate after over the rate before: 1 is unmoved, and 0 is silenced. */
  ratio: number;
  /** A 95% interval for the ratio, taking the counts as Poisson. */
  low: number;
  high: number;
  /** Whether the whole interval lies below or above one half. */
  verdict: "faded" | "resisted" | "inconclusive";
}

const MIN_POSTS_BEFORE = 10;
const HALVED = 0.5;

/**
 * Compares a claim's rate on the two sides of the bin in which a contradiction first appeared. That bin holds
 * some of each, and is left out. Null if either side has nothing to measure.
 */
export function correctionResistance(
  series: Series,
  correctionBin: number,
  { windowBins = 6 }: { windowBins?: number } = {},
): CorrectionResistance | null {
  // The silence before a claim's first post is not part of its rate.
  const born = series.findIndex((count) => !!count);
  if (born < 0 || correctionBin <= born) return null;
  const before = sampleOf(series.slice(Math.max(born, correctionBin - windowBins), correctionBin));
  const after = sampleOf(series.slice(correctionBin + 1, correctionBin + 1 + windowBins));
  if (before.posts === 0 || after.bins === 0) return null;

  // A Wilson interval for the share of posts that came after, which holds up at zero.
  const posts = before.posts + after.posts;
  const centre = (after.posts + Z_95 ** 2 / 2) / (posts + Z_95 ** 2);
  const margin = Z_95 * Math.sqrt(before.posts * after.posts / posts + Z_95 ** 2 / 4) / (posts + Z_95 ** 2);
  const ratioAt = (share: number): number => Math.max(0, share / (1 - share) * before.bins / after.bins);
  const low = ratioAt(centre - margin), high = ratioAt(centre + margin);
  const decided = before.posts >= MIN_POSTS_BEFORE && (high < HALVED || low > HALVED);
  const verdict = !decided ? "inconclusive" : high < HALVED ? "faded" : "resisted";
  return { before, after, ratio: after.rate / before.rate, low, high, verdict };
}

function sampleOf(series: Series): RateSample {
  const counts = watched(series);
  const posts = sum(counts);
  return { posts, bins: counts.length, rate: posts / Math.max(1, counts.length) };
}
