/** One cluster's measurements. Nothing here names an account. */
import { HOUR, isoTime } from "@/lib/base/clock.ts";
import { type Automation, detectAutomation } from "@/lib/drift/analysis/automation.ts";
import { type Burst, burstScore, peakBurst } from "@/lib/drift/analysis/burst.ts";
import { type HalfLife, halfLife } from "@/lib/drift/analysis/half_life.ts";
import { entropy, type RateShift, rateShifts } from "@/lib/drift/analysis/regime.ts";
import { binCounts, type Series, sum } from "@/lib/drift/analysis/series.ts";
import { EVIDENCE_CLASSES } from "@/lib/drift/claims/evidence.ts";
import { binsOf, type Count, hoursOf, REPOSTS, type StoredCluster } from "@/lib/drift/store/clusters.ts";
import { authorship } from "@/lib/drift/store/posts.ts";
import { AUTHORS_TO_QUOTE } from "@/lib/drift/store/wordings.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { Timeline } from "./timeline.ts";

/** A `null` count is a bin that was not watched, or that is finer than what is still known of its time. */
export interface Curve {
  start: string;
  binHours: number;
  counts: Series;
  reposts: Series;
}

export interface ClusterView extends Omit<StoredCluster, "firstAt" | "lastAt" | "expiredTo"> {
  firstSeen: string;
  lastSeen: string;
  /** Set once posts have aged out. Authors, wordings and bins under an hour cover only the time after it. */
  agedOutUntil: string | null;
  /** These two include what was seen in bins that the curve masks. */
  postsInWindow: number;
  repostsInWindow: number;
  authors: number;
  automation: Automation;
  evidence: Record<string, number>;
  evidenceEntropy: number;
  /** The measures below are in its bins. */
  curve: Curve;
  burst: Burst | null;
  peakBurst: ReturnType<typeof peakBurst>;
  halfLife: HalfLife | null;
  rateShifts: RateShift[];
}

function countsOf(db: Database, id: number, timeline: Timeline): Count[] {
  return timeline.binMs % HOUR === 0 ? hoursOf(db, id, timeline) : binsOf(db, id, timeline);
}

export function totalsOf(
  db: Database,
  { id }: StoredCluster,
  timeline: Timeline,
): Pick<ClusterView, "postsInWindow" | "repostsInWindow"> {
  const totals = { postsInWindow: 0, repostsInWindow: 0 };
  for (const { evidence, count } of countsOf(db, id, timeline)) {
    totals[evidence === REPOSTS ? "repostsInWindow" : "postsInWindow"] += count;
  }
  return totals;
}

export function curveOf(db: Database, { id, expiredTo }: StoredCluster, timeline: Timeline): Curve {
  const { start, binMs } = timeline;
  const rows = countsOf(db, id, timeline);
  const knownAfter = binMs % HOUR === 0 ? -Infinity : expiredTo ?? -Infinity;
  const series = (areReposts: boolean): Series =>
    binCounts(rows.filter(({ evidence }) => (evidence === REPOSTS) === areReposts), timeline)
      .map((count, bin) => start + bin * binMs <= knownAfter ? null : count);
  return { start: isoTime(start), binHours: binMs / HOUR, counts: series(false), reposts: series(true) };
}

export function viewCluster(db: Database, stored: StoredCluster, timeline: Timeline): ClusterView {
  const { firstAt, lastAt, expiredTo, ...cluster } = stored;
  const curve = curveOf(db, stored, timeline);
  const evidence = mixOf(hoursOf(db, cluster.id, timeline));
  const spread = authorship(db, cluster.id);
  // The last bin is still filling, and would pass for a decline.
  const finished = curve.counts.slice(0, -1);
  return {
    ...cluster,
    firstSeen: isoTime(firstAt),
    lastSeen: isoTime(lastAt),
    agedOutUntil: expiredTo === null ? null : isoTime(expiredTo),
    ...totalsOf(db, stored, timeline),
    authors: spread.authors,
    automation: detectAutomation(spread),
    evidence,
    evidenceEntropy: entropy(evidence),
    curve,
    burst: burstScore(curve.counts),
    peakBurst: peakBurst(curve.counts),
    halfLife: halfLife(finished),
    rateShifts: rateShifts(finished),
  };
}

export function mixOf(rows: Count[]): Record<string, number> {
  return Object.fromEntries(
    EVIDENCE_CLASSES.map((name, place) => [
      name,
      sum(rows.filter(({ evidence }) => evidence === place).map(({ count }) => count)),
    ]),
  );
}

export function startOfBin({ start, binHours }: Pick<Curve, "start" | "binHours">, bin: number): string {
  return isoTime(Date.parse(start) + Math.round(bin * binHours * HOUR));
}

/** What a cluster is called in a list. */
export function claimName(
  { id, sample, agedOutUntil, authors = Infinity }:
    & Pick<ClusterView, "id" | "sample">
    & Partial<Pick<ClusterView, "agedOutUntil" | "authors">>,
): string {
  // With enough authors, the one post that was quoted may have been deleted.
  const reason = authors < AUTHORS_TO_QUOTE ? "too few authors to quote" : "no words are kept";
  return sample ?? `Claim ${id} (${agedOutUntil ? "its words have aged out" : reason})`;
}
