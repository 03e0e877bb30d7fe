/** Counts in consecutive bins of real time. A silent bin is 0, and a bin that was not watched is null. */
export type Series = readonly (number | null)[];

/** Milliseconds, including `start` and excluding `end`. */
export interface Interval {
  start: number;
  end: number;
}

export interface Binning extends Interval {
  binMs: number;
  outages?: readonly Interval[];
}

/** A bin that lost more than this share of its time is masked. */
const TOLERATED_LOSS = 0.1;

/** Spreads sparse counts over every bin from `start` to `end`. Outages must not overlap one another. */
export function binCounts(
  rows: Iterable<{ time: number; count: number }>,
  { start, end, binMs, outages = [] }: Binning,
): (number | null)[] {
  const counts = new Array<number>(Math.max(0, Math.ceil((end - start) / binMs))).fill(0);
  for (const { time, count } of rows) {
    if (time >= start && time < end) counts[Math.floor((time - start) / binMs)]! += count;
  }
  return counts.map((count, bin) => {
    const from = start + bin * binMs;
    const lost = sum(
      outages.map((outage) => Math.max(0, Math.min(outage.end, from + binMs) - Math.max(outage.start, from))),
    );
    return lost > TOLERATED_LOSS * binMs ? null : count;
  });
}

export function watched(series: Series): number[] {
  return series.filter((count) => count !== null);
}

/** The watched bins with their places in time. */
export function pointsOf(series: Series): { bin: number; count: number }[] {
  return series.flatMap((count, bin) => count === null ? [] : [{ bin, count }]);
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** Standard errors on each side of a 95% interval. */
export const Z_95 = 1.96;
