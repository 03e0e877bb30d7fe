import { HOUR, isoTime } from "@/lib/base/clock.ts";
import type { HealthReport } from "@/lib/drift/analysis/health.ts";
import { sum, watched } from "@/lib/drift/analysis/series.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import { spreadingClusters } from "@/lib/drift/store/clusters.ts";
import { type EventCounts, platformHealth, readStreamState } from "@/lib/drift/store/stream_state.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { type ClusterView, timelineOf, viewCluster } from "./cluster_view.ts";

export interface ReportWindow {
  hours: number;
  binHours: number;
  top: number;
}

export interface DriftReport {
  generatedAt: string;
  windowHours: number;
  binHours: number;
  /** While `gated` is true the stream is incomplete, and so are the figures. */
  platformHealth: HealthReport;
  events: EventCounts;
  clusters: (ClusterView & { postsInWindow: number })[];
}

export function readReport(
  db: Database,
  settings: DriftSettings,
  { hours, binHours, top }: ReportWindow,
  now: number,
): DriftReport {
  return db.snapshot(() => {
    const timeline = timelineOf(db, now - hours * HOUR, now, binHours);
    const clusters = spreadingClusters(db, timeline.start, top)
      .map((cluster) => viewCluster(db, cluster, timeline))
      .map((view) => ({ ...view, postsInWindow: sum(watched(view.curve.counts)) }))
      .sort((a, b) => b.postsInWindow - a.postsInWindow);
    return {
      generatedAt: isoTime(now),
      windowHours: hours,
      binHours,
      platformHealth: platformHealth(db, settings, now),
      events: readStreamState(db).counts,
      clusters,
    };
  });
}
