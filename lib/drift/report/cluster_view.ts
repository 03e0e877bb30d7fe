/** One cluster's measurements. Nothing here names an account. */
import { DAY, HOUR, isoTime } from "@/lib/base/clock.ts";
import { type Automation, detectAutomation } from "@/lib/drift/analysis/automation.ts";
import { type Burst, burstScore } from "@/lib/drift/analysis/burst.ts";
import { type CorrectionResistance, correctionResistance } from "@/lib/drift/analysis/correction.ts";
import { type HalfLife, halfLife } from "@/lib/drift/analysis/half_life.ts";
import {
  entropy,
  type MixShift,
  mixShifts,
  type RateShift,
  rateShifts,
} from "@/lib/drift/analysis/regime.ts";
import { binCounts, type Interval, type Series, sum } from "@/lib/drift/analysis/series.ts";
import { EVIDENCE_CLASSES } from "@/lib/drift/claims/evidence.ts";
import {
  childrenOf,
  hoursOf,
  outagesSince,
  readCluster,
  type StoredCluster,
} from "@/lib/drift/store/clusters.ts";
import { authorship } from "@/lib/drift/store/posts.ts";
import { readStreamState } from "@/lib/drift/store/stream_state.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const LONGEST_CURVE = 14 * DAY;
/** One post that says the opposite is a reply. Several are a correction in circulation. */
const POSTS_FOR_CORRECTION = 2;

export interface Timeline extends Interval {
  binMs: number;
  outages: Interval[];
}

export interface ClusterView extends Omit<StoredCluster, "firstAt" | "lastAt"> {
  firstSeen: string;
  lastSeen: string;
  authors: number;

  automation: Automation;
  evidence: Record<string, number>;
  evidenceEntropy: number;
  /** A `null` count is a bin that was not watched. The measures below are in bins. */
  curve: { start: string; binHours: number; counts: Series };
  burst: Burst | null;
  halfLife: HalfLife | null;
  rateShifts: RateShift[];
}

export interface ClusterDetail extends ClusterView {
  evidenceShifts: MixShift[];
  related: Pick<StoredCluster, "id" | "relation" | "posts" | "sample">[];
  correction: { cluster: number; bin: number; resistance: CorrectionResistance | null } | null;
}

/** Whole bins from `since` to now, leaving out any time before watching began. */
export function timelineOf(db: Database, since: number, now: number, binHours = 1): Timeline {
  const binMs = binHours * HOUR;
  const { since: watchedSince = now, health } = readStreamState(db);
  const start = Math.floor(Math.min(now, Math.max(since, watchedSince)) / binMs) * binMs;
  // An outage is recorded only when it ends, so one that is still going on is added here.
  const ongoing = { start: Math.min(now, health.latest.eventTime || now), end: now };
  return {
    start,
    end: (Math.floor(now / binMs) + 1) * binMs,
    binMs,
    outages: [...outagesSince(db, start), ongoing],
  };
}

export function viewCluster(
  db: Database,
  { firstAt, lastAt, ...cluster }: StoredCluster,
  timeline: Timeline,
  hours: ReturnType<typeof hoursOf> = hoursOf(db, cluster.id, timeline.start),
): ClusterView {
  const counts = binCounts(hours, timeline);
  const evidence = mixOf(hours);
  const spread = authorship(db, cluster.id);
  // The last bin is still filling, and would pass for a decline.
  const finished = counts.slice(0, -1);
  return {
    ...cluster,
    firstSeen: isoTime(firstAt),
    lastSeen: isoTime(lastAt),
    authors: spread.authors,

    automation: detectAutomation(spread),
    evidence,
    evidenceEntropy: entropy(evidence),
    curve: { start: isoTime(timeline.start), binHours: timeline.binMs / HOUR, counts },
    burst: burstScore(counts),
    halfLife: halfLife(finished),
    rateShifts: rateShifts(finished),
  };
}

function mixOf(rows: { evidence: number; count: number }[]): Record<string, number> {
  return Object.fromEntries(
    EVIDENCE_CLASSES.map((name, place) => [
      name,
      sum(rows.filter(({ evidence }) => evidence === place).map(({ count }) => count)),
    ]),
  );
}

export function readClusterDetail(db: Database, id: number, now: number): ClusterDetail | undefined {
  return db.snapshot(() => {
    const cluster = readCluster(db, id);
    if (!cluster) return undefined;
    const timeline = timelineOf(db, Math.max(cluster.firstAt - 3 * HOUR, now - LONGEST_CURVE), now);
    const hours = hoursOf(db, id, timeline.start);
    const view = viewCluster(db, cluster, timeline, hours);
    const children = childrenOf(db, id, 20);
    const [first] = children.filter(({ relation, posts }) =>
      relation === "contradiction" && posts >= POSTS_FOR_CORRECTION
    )
      .sort((a, b) => a.firstAt - b.firstAt);
    const bin = Math.floor(((first?.firstAt ?? 0) - timeline.start) / timeline.binMs);
    const byBin = Map.groupBy(hours, ({ time }) => Math.floor((time - timeline.start) / timeline.binMs));
    return {
      ...view,
      evidenceShifts: mixShifts(
        view.curve.counts.map((count, at) => count === null ? null : mixOf(byBin.get(at) ?? [])),
      ),
      related: children.map(({ id, relation, posts, sample }) => ({ id, relation, posts, sample })),
      correction: first && bin >= 0
        ? { cluster: first.id, bin, resistance: correctionResistance(view.curve.counts.slice(0, -1), bin) }
        : null,
    };
  });
}
