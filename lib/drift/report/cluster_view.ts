/** One cluster's measurements. Nothing here names an account. */
import { DAY, HOUR, isoTime } from "@/lib/clock.ts";
import type { Database } from "@/lib/store/database.ts";
import { type Automation, detectAutomation } from "../analysis/automation.ts";
import { type Burst, burstScore } from "../analysis/burst.ts";
import { type CorrectionResistance, correctionResistance } from "../analysis/correction.ts";
import { type HalfLife, halfLife } from "../analysis/half_life.ts";
import { entropy, type MixShift, mixShifts, type RateShift, rateShifts } from "../analysis/regime.ts";
import { binCounts, type Interval, type Series, sum } from "../analysis/series.ts";
import { EVIDENCE_CLASSES } from "../claims/evidence.ts";
import { childrenOf, hoursOf, outagesSince, readCluster, type StoredCluster } from "../store/clusters.ts";
import { authorship } from "../store/posts.ts";
import { readStreamState } from "../store/stream_state.ts";

/** Authors are counted among at most this many of a cluster's posts. */
const AUTHOR_SAMPLE = 10_000;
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
  /** The number of posts among which `authors` was counted. */
  authorsAmong: number;
  automation: Automation;
  evidence: Record<string, number>;
  evidenceEntropy: number;
  /** A `null` count is a bin that was not watched. The measures below are in bins. */
  curve: { start: string; binHours: number; counts: Series };
  burst: Burst | null;
  halfLife: HalfLife | null;
  rateShifts: RateShift[];
  evidenceShifts: MixShift[];
}

export interface ClusterDetail extends ClusterView {
  related: Pick<StoredCluster, "id" | "relation" | "posts" | "sample">[];
  correction: { cluster: number; bin: number; resistance: CorrectionResistance | null } | null;
}

/** Whole bins from `since` to now, leaving out any time before watching began. */
export function timelineOf(db: Database, since: number, now: number, binHours = 1): Timeline {
  const binMs = binHours * HOUR;
  const start = Math.floor(Math.min(now, Math.max(since, readStreamState(db).since ?? now)) / binMs) * binMs;
  return { start, end: (Math.floor(now / binMs) + 1) * binMs, binMs, outages: outagesSince(db, start) };
}

export function viewCluster(
  db: Database,
  { firstAt, lastAt, ...cluster }: StoredCluster,
  timeline: Timeline,
): ClusterView {
  const hours = hoursOf(db, cluster.id, timeline.start);
  const counts = binCounts(hours, timeline);
  const byClass = EVIDENCE_CLASSES.map((name, place) =>
    [name, binCounts(hours.filter(({ evidence }) => evidence === place), timeline)] as const
  );
  const evidence = Object.fromEntries(
    byClass.map(([name, series]) => [name, sum(series.map((count) => count ?? 0))]),
  );
  const spread = authorship(db, cluster.id, AUTHOR_SAMPLE);
  // The last bin is still filling, and would pass for a decline.
  const finished = counts.slice(0, -1);
  return {
    ...cluster,
    firstSeen: isoTime(firstAt),
    lastSeen: isoTime(lastAt),
    authors: spread.authors,
    authorsAmong: spread.posts,
    automation: detectAutomation(spread),
    evidence,
    evidenceEntropy: entropy(evidence),
    curve: { start: isoTime(timeline.start), binHours: timeline.binMs / HOUR, counts },
    burst: burstScore(counts),
    halfLife: halfLife(finished),
    rateShifts: rateShifts(finished),
    evidenceShifts: mixShifts(
      counts.map((count, bin) =>
        count === null ? null : Object.fromEntries(byClass.map(([name, series]) => [name, series[bin] ?? 0]))
      ),
    ),
  };
}

export function readClusterDetail(db: Database, id: number, now: number): ClusterDetail | undefined {
  return db.snapshot(() => {
    const cluster = readCluster(db, id);
    if (!cluster) return undefined;
    const timeline = timelineOf(db, Math.max(cluster.firstAt - 3 * HOUR, now - LONGEST_CURVE), now);
    const view = viewCluster(db, cluster, timeline);
    const children = childrenOf(db, id, 20);
    const [first] = children.filter(({ relation, posts }) =>
      relation === "contradiction" && posts >= POSTS_FOR_CORRECTION
    )
      .sort((a, b) => a.firstAt - b.firstAt);
    const bin = Math.floor(((first?.firstAt ?? 0) - timeline.start) / timeline.binMs);
    return {
      ...view,
      related: children.map(({ id, relation, posts, sample }) => ({ id, relation, posts, sample })),
      correction: first && bin >= 0
        ? { cluster: first.id, bin, resistance: correctionResistance(view.curve.counts.slice(0, -1), bin) }
        : null,
    };
  });
}
