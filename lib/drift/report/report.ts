import { HOUR, isoTime } from "@/lib/base/clock.ts";
import { burstScore, peakBurst } from "@/lib/drift/analysis/burst.ts";
import type { HealthReport } from "@/lib/drift/analysis/health.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import { readCluster, spreadingClusters, type StoredCluster } from "@/lib/drift/store/clusters.ts";
import { type EventCounts, platformHealth, readStreamState } from "@/lib/drift/store/stream_state.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { type ClusterView, curveOf, totalsOf, viewCluster } from "./cluster_view.ts";
import { searchClusters } from "./search.ts";
import { type Timeline, timelineOf, type Window } from "./timeline.ts";

export const SORTS = ["volume", "burst", "peak"] as const;
export type Sort = typeof SORTS[number];

export interface ReportQuery extends Window {
  top: number;
  sort?: Sort;
  /** Words or a link. A cluster that matches is listed even if it was silent in the window. */
  search?: string;
  /** The window where none is given. For an archive it is the whole archive. */
  defaultHours?: number;
}

export interface DriftReport {
  generatedAt: string;
  windowHours: number;
  windowEnd: string;
  binHours: number;
  sort: Sort;
  /** The span of an archive, whose end is this report's present. Null for the live stream. */
  archive: { start: string; end: string } | null;
  /** While `gated` is true the stream is incomplete, and so are the figures. */
  platformHealth: HealthReport;
  events: EventCounts;
  clusters: ClusterView[];
}

const RANKS: Record<Sort, (db: Database, cluster: StoredCluster, timeline: Timeline) => number> = {
  volume: (...given) => totalsOf(...given).postsInWindow,
  burst: (...given) => burstScore(curveOf(...given).counts)?.score ?? -Number.MAX_VALUE,
  peak: (...given) => peakBurst(curveOf(...given).counts)?.score ?? -Number.MAX_VALUE,
};
/** Bursts are worked out for this many of the busiest clusters. */
const BURST_CANDIDATES = 200;

export function readReport(
  db: Database,
  settings: DriftSettings,
  query: ReportQuery,
  wallTime: number,
): DriftReport {
  return db.snapshot(() => {
    const { counts: events, since = 0, archiveEndsAt } = readStreamState(db);
    const now = archiveEndsAt ?? wallTime, end = Math.min(now, query.until ?? now);
    const { sort = "volume", defaultHours = 24 } = query;
    const hours = query.hours ??
      (archiveEndsAt ? Math.max(1, Math.ceil((end - since) / HOUR)) : defaultHours);
    const timeline = timelineOf(db, { start: end - hours * HOUR, end }, now, query.binHours);
    const clusters = candidates(db, query, timeline)
      .map((cluster) => ({ cluster, rank: RANKS[sort](db, cluster, timeline) }))
      .sort((one, other) => other.rank - one.rank || other.cluster.posts - one.cluster.posts)
      .slice(0, query.top).map(({ cluster }) => viewCluster(db, cluster, timeline));
    return {
      generatedAt: isoTime(now),
      windowHours: hours,
      windowEnd: isoTime(end),
      binHours: timeline.binMs / HOUR,
      sort,
      archive: archiveEndsAt ? { start: isoTime(since), end: isoTime(archiveEndsAt) } : null,
      platformHealth: platformHealth(db, settings, now),
      events,
      clusters,
    };
  });
}

function candidates(
  db: Database,
  { search, sort = "volume", top }: ReportQuery,
  timeline: Timeline,
): StoredCluster[] {
  if (search?.trim()) return searchClusters(db, search).flatMap((id) => readCluster(db, id) ?? []);
  const limit = sort === "volume" ? 2 * top : Math.max(top, BURST_CANDIDATES);
  if (sort !== "burst") {
    return spreadingClusters(db, timeline, { limit, by: sort === "peak" ? "max" : "sum" });
  }
  const lastBin = { start: timeline.end - timeline.binMs, end: timeline.end };
  const both = [
    ...spreadingClusters(db, lastBin, { limit, by: "sum" }),
    ...spreadingClusters(db, timeline, { limit: top, by: "sum" }),
  ];
  return [...new Map(both.map((cluster) => [cluster.id, cluster])).values()];
}
