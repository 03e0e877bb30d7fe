import { pointsOf, type Series, sum, Z_95 } from "./series.ts";

/** Times are in bins. */
export interface HalfLife {
  peakBin: number;
  peakPosts: number;
  /** From the peak to the first watched bin at or below half of it. */
  halvedAfter: number;
  /** Of an exponential decay fitted from the peak on. */
  halfLife: number;
  /** A 95% interval. `high` is null where the data would also fit no decay at all. */
  low: number;
  high: number | null;
  /** What the fit rests on. */
  posts: number;
  bins: number;
}

interface Point {
  bin: number;
  count: number;
}

const MIN_POSTS = 10;
const MIN_BINS = 3;
/** The fit covers this many halvings, or bins if that is more, so that a long faint tail does not rule it. */
const FITTED_HALVINGS = 4;
const FITTED_BINS = 8;
/** Per bin. A faster decay cannot be told from this one. */
const FASTEST_DECAY = 5;

/** Null until the series has halved, and where there are too few posts or bins to say. */
export function halfLife(series: Series): HalfLife | null {
  const all = pointsOf(series);
  const peak = all.reduce((best, point) => point.count > best.count ? point : best, { bin: 0, count: 0 });
  const halved = all.find(({ bin, count }) => bin > peak.bin && count <= peak.count / 2);
  if (!halved) return null;
  const halvedAfter = halved.bin - peak.bin;
  const points = pointsOf(
    series.slice(peak.bin, peak.bin + 1 + Math.max(FITTED_BINS, FITTED_HALVINGS * halvedAfter)),
  );
  const posts = sum(points.map(({ count }) => count));
  if (posts < MIN_POSTS || points.length < MIN_BINS) return null;

  const decay = fitDecay(points, posts);
  if (decay === null) return null;
  const margin = Z_95 * standardError(points, posts, decay);
  return {
    peakBin: peak.bin,
    peakPosts: peak.count,
    halvedAfter,
    halfLife: Math.LN2 / decay,
    low: Math.LN2 / (decay + margin),
    high: decay > margin ? Math.LN2 / (decay - margin) : null,
    posts,
    bins: points.length,
  };
}

/** Poisson maximum likelihood: the decay at which a post's expected age equals the mean age seen. */
function fitDecay(points: Point[], posts: number): number | null {
  const seenAge = sum(points.map(({ bin, count }) => bin * count)) / posts;
  if (expectedAge(points, sharesAt(points, 0)) <= seenAge) return null;
  let slow = 0, fast = FASTEST_DECAY;
  for (let step = 0; step < 40; step++) {
    const middle = (slow + fast) / 2;
    if (expectedAge(points, sharesAt(points, middle)) > seenAge) slow = middle;
    else fast = middle;
  }
  return fast;
}

/** Widened by however much the counts scatter beyond Poisson noise. */
function standardError(points: Point[], posts: number, decay: number): number {
  const shares = sharesAt(points, decay);
  const age = expectedAge(points, shares);
  const information = posts * sum(points.map(({ bin }, at) => shares[at]! * (bin - age) ** 2));
  const scatter = sum(points.map(({ count }, at) => {
    const expected = posts * shares[at]!;
    return (count - expected) ** 2 / Math.max(expected, 1);
  }));
  return Math.sqrt(Math.max(1, scatter / (points.length - 2)) / Math.max(information, Number.EPSILON));
}

function sharesAt(points: Point[], decay: number): number[] {
  const weights = points.map(({ bin }) => Math.exp(-decay * bin));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

function expectedAge(points: Point[], shares: number[]): number {
  return sum(points.map(({ bin }, at) => bin * shares[at]!));
}
