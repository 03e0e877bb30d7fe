import { mean, pointsOf, type Series, watched } from "./series.ts";

export type Severity = "info" | "low" | "med" | "high";

export interface Burst {
  /** Standard deviations by which the last bin exceeds the earlier ones. */
  score: number;
  severity: Severity | null;
  latest: number;
  baseline: number;
  baselineBins: number;
}

const BASELINE_BINS = 24;
const SEVERITIES: [number, Severity][] = [[5, "high"], [3, "med"], [2, "low"], [1, "info"]];

/** Null if the last bin, or every bin before it, was not watched. */
export function burstScore(
  series: Series,
  { baselineBins = BASELINE_BINS }: { baselineBins?: number } = {},
): Burst | null {
  const latest = series.at(-1) ?? null;
  const earlier = watched(series.slice(0, -1)).slice(-baselineBins);
  if (latest === null || earlier.length === 0) return null;
  const baseline = mean(earlier);
  // Counts vary at least as much as a Poisson process, however flat a short history looks.
  const variance = Math.max(mean(earlier.map((count) => (count - baseline) ** 2)), baseline, 1);
  const score = (latest - baseline) / Math.sqrt(variance);
  const severity = SEVERITIES.find(([least]) => score >= least)?.[1] ?? null;
  return { score, severity, latest, baseline, baselineBins: earlier.length };
}

/** The highest burst that any bin had in its time. Null if no bin has one before it. */
export function peakBurst(series: Series): (Burst & { bin: number }) | null {
  const counts = watched(series);
  let peak: (Burst & { bin: number }) | null = null;
  for (const [at, { bin, count }] of pointsOf(series).entries()) {
    const burst = count > 0 && burstScore(counts.slice(Math.max(0, at - BASELINE_BINS), at + 1));
    if (burst && burst.score > (peak?.score ?? -Infinity)) peak = { ...burst, bin };
  }
  return peak;
}
