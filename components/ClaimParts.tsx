import type { VNode } from "preact";
import { HOUR, isoTime } from "@/lib/base/clock.ts";
import type { HealthReport } from "@/lib/drift/analysis/health.ts";
import type { ClusterView } from "@/lib/drift/report/cluster_view.ts";
import type { Bar } from "@/lib/web/pages/overview.ts";

export function claimName({ id, sample }: Pick<ClusterView, "id" | "sample">): string {
  return sample ?? `Claim ${id} (too few authors to quote)`;
}

export function curveBars({ start, binHours, counts }: ClusterView["curve"]): Bar[] {
  return counts.map((count, bin) => ({
    label: isoTime(Date.parse(start) + bin * binHours * HOUR).slice(
      ...counts.length * binHours > 72 ? [5, 10] : [11, 16],
    ),
    parts: count === null ? null : [["standard", count]],
  }));
}

export function halfLifeText({ halfLife, curve }: ClusterView): string {
  return halfLife ? `${(halfLife.halfLife * curve.binHours).toFixed(1)} h` : "–";
}

export function StreamHealth({ health, problem }: { health: HealthReport; problem: string | null }): VNode {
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
