import type { VNode } from "preact";
import { excerpt } from "@/lib/base/text/clean.ts";
import type { Series } from "@/lib/drift/analysis/series.ts";
import { claimName, type ClusterView, type Curve, startOfBin } from "@/lib/drift/report/cluster_view.ts";
import { durationText, timeText } from "@/lib/drift/report/measures.ts";
import type { DriftReport } from "@/lib/drift/report/report.ts";
import { formatTime } from "@/lib/web/pages/format.ts";
import type { Bar } from "@/lib/web/pages/overview.ts";

const MOST_SPARKS = 48;

export function ClaimLink({ cluster }: { cluster: Parameters<typeof claimName>[0] }): VNode {
  return (
    <a class="wide" href={`/clusters/${cluster.id}`}>
      <bdi>{excerpt(claimName(cluster), 140)}</bdi>
    </a>
  );
}

export function curveBars(curve: Curve, series: Series, tier = "standard"): Bar[] {
  const hours = series.length * curve.binHours;
  const [from, to] = hours <= 30 ? [11, 16] : hours <= 120 ? [5, 16] : hours <= 180 * 24 ? [5, 10] : [0, 10];
  return series.map((count, bin) => ({
    label: timeText(startOfBin(curve, bin)).slice(from, to),
    parts: count === null ? null : [[tier, count]],
  }));
}

/** The shape of a series, small enough for a table's cell. Each is drawn to its own scale. */
export function Sparkline({ counts }: { counts: Series }): VNode {
  const step = Math.ceil(counts.length / MOST_SPARKS);
  const heights = Array.from(
    { length: Math.ceil(counts.length / step) },
    (_, at) =>
      counts.slice(at * step, (at + 1) * step).reduce((total: number, count) => total + (count ?? 0), 0),
  );
  const highest = Math.max(1, ...heights);
  const bars = heights.map((height, at) =>
    height ? `M${at + 0.5} 20v${-Math.max(1, 20 * height / highest).toFixed(1)}` : ""
  );
  return (
    <svg class="spark" viewBox={`0 0 ${heights.length} 20`} preserveAspectRatio="none" aria-hidden="true">
      <path d={bars.join("")} />
    </svg>
  );
}

export function halfLifeText({ halfLife, curve }: ClusterView): string {
  return halfLife ? durationText(halfLife.halfLife * curve.binHours) : "–";
}

/** The same address with some parameters changed, and those that are empty left out. */
export function withParameters(path: string, url: URL, changes: Record<string, string | number>): string {
  const all = Object.entries({ ...Object.fromEntries(url.searchParams), ...changes });
  return `${path}?${new URLSearchParams(
    all.filter(([, value]) => value !== "").map(([name, value]) => [name, `${value}`]),
  )}`;
}

export function StreamHealth(
  { report: { platformHealth: health, archive }, problem }: { report: DriftReport; problem: string | null },
): VNode {
  if (archive) {
    return (
      <p class="status" data-state="busy">
        An archive from {formatTime(archive.start)} to {formatTime(archive.end)}. "Now" is its end.
      </p>
    );
  }
  const incomplete = health.gated &&
    `The stream is incomplete (${health.reasons.join(", ")}), so recent figures may be low`;
  const state = problem ? "bad" : incomplete || health.status === "warming_up" ? "busy" : "good";
  return (
    <p class="status" data-state={state}>
      {problem ??
        (incomplete ||
          (health.status === "ok" ? "The stream is healthy" : "Learning the stream's usual rate"))}
    </p>
  );
}
