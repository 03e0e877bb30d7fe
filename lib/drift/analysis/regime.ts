/** Lasting changes in how much a claim is posted, and in what its posts are made of. */
import type { Severity } from "./burst.ts";
import { mean, pointsOf, type Series, sum } from "./series.ts";

export interface RateShift {
  /** The first bin of the new regime. */
  bin: number;
  /** Posts per watched bin in the regimes on each side. */
  before: number;
  after: number;
}

const MIN_REGIME_BINS = 3;
const MIN_RATE_RATIO = 2;
/** Times the logarithm of the number of bins, the deviance that a split must explain. */
const SPLIT_PENALTY = 4;

/** Binary segmentation of Poisson counts, allowing for extra scatter. A lone spike is a burst, not a regime. */
export function rateShifts(series: Series): RateShift[] {
  const points = pointsOf(series);
  const counts = points.map(({ count }) => count);
  if (counts.length < 2 * MIN_REGIME_BINS) return [];
  const smoothed = withoutSpikes(counts);
  const needed = SPLIT_PENALTY * Math.log(counts.length) * dispersionOf(counts);
  const edges = [0, ...splitsOf(smoothed, needed), counts.length];
  return edges.slice(1, -1).map((edge, at) => ({
    bin: points[edge]!.bin,
    before: mean(counts.slice(edges[at], edge)),
    after: mean(counts.slice(edge, edges[at + 2])),
  })).filter(({ before, after }) => Math.max(before, after) >= MIN_RATE_RATIO * Math.min(before, after));
}

/** A running median of three, which keeps steps where they are. */
function withoutSpikes(counts: number[]): number[] {
  return counts.map((_, at) => {
    const start = Math.min(Math.max(0, at - 1), counts.length - 3);
    return median(counts.slice(start, start + 3));
  });
}

/** Variance over mean, from neighbouring bins, so that a shift does not pass for noise. */
function dispersionOf(counts: number[]): number {
  const steps = counts.slice(1).flatMap((count, at) => {
    const total = count + counts[at]!;
    return total > 0 ? [(count - counts[at]!) ** 2 / total] : [];
  });
  const medianOfChiSquare = 0.455;
  return steps.length < 2 * MIN_REGIME_BINS ? 1 : Math.max(1, median(steps) / medianOfChiSquare);
}

function splitsOf(counts: number[], needed: number): number[] {
  const total = sum(counts);
  let best = { at: 0, gain: needed }, left = 0;
  for (let at = 1; at <= counts.length - MIN_REGIME_BINS; at++) {
    left += counts[at - 1]!;
    const gain = 2 * (fit(left, at) + fit(total - left, counts.length - at) - fit(total, counts.length));
    if (at >= MIN_REGIME_BINS && gain > best.gain) best = { at, gain };
  }
  if (best.at === 0) return [];
  const later = splitsOf(counts.slice(best.at), needed).map((at) => best.at + at);
  return [...splitsOf(counts.slice(0, best.at), needed), best.at, ...later];
}

/** The part of a Poisson log-likelihood that depends on the rate. */
function fit(posts: number, bins: number): number {
  return posts === 0 ? 0 : posts * Math.log(posts / bins);
}

function median(values: number[]): number {
  return values.toSorted((one, other) => one - other)[values.length >> 1]!;
}

/** Posts by category, such as evidence class or variant. */
export type Mix = Readonly<Record<string, number>>;

export interface MixShift {
  bin: number;
  /** Jensen–Shannon divergence in bits, from 0 to 1. */
  divergence: number;
  severity: Severity;
  posts: number;
  baselinePosts: number;
}

const MIN_MIX_POSTS = 20;
const MIN_DIVERGENCE = 0.3;
const MIX_BASELINE_BINS = 168;

/** Bins whose mix departs from the bins before, back to the last shift. Null is a bin that was not watched. */
export function mixShifts(bins: readonly (Mix | null)[]): MixShift[] {
  const shifts: MixShift[] = [];
  bins.forEach((mix, bin) => {
    const posts = sum(Object.values(mix ?? {}));
    if (!mix || posts < MIN_MIX_POSTS) return;
    const baseline = pool(bins.slice(Math.max(shifts.at(-1)?.bin ?? 0, bin - MIX_BASELINE_BINS), bin));
    const baselinePosts = sum(Object.values(baseline));
    if (baselinePosts < MIN_MIX_POSTS) return;
    const blend = pool([scale(mix, 1 / posts), scale(baseline, 1 / baselinePosts)]);
    const divergence = entropy(blend) - (entropy(mix) + entropy(baseline)) / 2;
    if (divergence < MIN_DIVERGENCE) return;
    const severity = divergence >= 0.7 ? "high" : divergence >= 0.5 ? "med" : "low";
    shifts.push({ bin, divergence, severity, posts, baselinePosts });
  });
  return shifts;
}

/** Shannon entropy in bits. */
export function entropy(mix: Mix): number {
  const counts = Object.values(mix).filter((count) => count > 0);
  const total = sum(counts);
  return sum(counts.map((count) => count / total * Math.log2(total / count)));
}

function pool(mixes: readonly (Mix | null)[]): Mix {
  const pooled = new Map<string, number>();
  for (const [key, count] of mixes.flatMap((mix) => Object.entries(mix ?? {}))) {
    pooled.set(key, (pooled.get(key) ?? 0) + count);
  }
  return Object.fromEntries(pooled);
}

function scale(mix: Mix, factor: number): Mix {
  return Object.fromEntries(Object.entries(mix).map(([key, count]) => [key, count * factor]));
}
