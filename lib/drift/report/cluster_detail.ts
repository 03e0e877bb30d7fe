/** All that is shown of one claim: its measures, and its wordings and corrections over time. */
import { DAY, HOUR, isoTime } from "@/lib/base/clock.ts";
import { type CorrectionResistance, correctionResistance } from "@/lib/drift/analysis/correction.ts";
import { type MixShift, mixShifts } from "@/lib/drift/analysis/regime.ts";
import { binCounts, type Series } from "@/lib/drift/analysis/series.ts";
import { childrenOf, hoursOf, readCluster, type StoredCluster } from "@/lib/drift/store/clusters.ts";
import { timeOf } from "@/lib/drift/store/stream_state.ts";
import { CLOSE_MATCH, matchesOfCluster, readWatch } from "@/lib/drift/store/watches.ts";
import { usesOf, wordingsOf } from "@/lib/drift/store/wordings.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { type ClusterView, curveOf, mixOf, viewCluster } from "./cluster_view.ts";
import { MEASURES } from "./measures.ts";
import { type Timeline, timelineOf, type Window } from "./timeline.ts";
import { viewWatch, type WatchView } from "./watch_view.ts";

export interface Wording {
  text: string;
  posts: number;
  authors: number;
  firstSeen: string;
  lastSeen: string;
  counts: Series;
}

export interface Correction {
  kind: "contradiction" | "fact-check";
  /** The cluster that contradicts, or the watch that holds the fact-check. */
  cluster: number | null;
  watch: number | null;
  text: string | null;
  at: string;
  /** It may lie outside the curve, and then nothing is measured. */
  bin: number;
  resistance: CorrectionResistance | null;
  /** Only its day is known, and the bins are finer, so which posts came after it cannot be told. */
  needsDailyBins: boolean;
  /** The contradicting cluster's posts, in the same bins. */
  counts: Series | null;
}

export interface ClusterDetail extends ClusterView {
  evidenceShifts: MixShift[];
  wordings: Wording[];
  related: Pick<StoredCluster, "id" | "relation" | "posts" | "sample">[];
  watches: (WatchView & { score: number; opposes: boolean })[];
  /** Earliest first. */
  corrections: Correction[];
  /** The first of them that lies within the curve. */
  correction: Correction | null;
  measures: typeof MEASURES;
}

/** Unless a window is given, a curve starts a little before the first post and ends this long after the last. */
const [LEAD_IN, LEAD_OUT] = [3 * HOUR, 2 * DAY];
/** One post that says the opposite is a reply. Several are a correction in circulation. */
const POSTS_FOR_CORRECTION = 2;
const MOST_CORRECTIONS = 5;
const CONFIRMS =
  /^\W*(?:mostly |largely )?(?:true|correct[oa]?|accurate|verdadero|verdadeiro|cierto|vraie?|wahr|richtig|正確)(?![a-z])/i;

export function readClusterDetail(
  db: Database,
  id: number,
  wallTime: number,
  window: Window = {},
): ClusterDetail | undefined {
  return db.snapshot(() => {
    const cluster = readCluster(db, id);
    if (!cluster) return undefined;
    const now = timeOf(db, wallTime);
    const end = Math.min(now, window.until ?? (window.hours ? now : cluster.lastAt + LEAD_OUT));
    const start = window.hours ? end - window.hours * HOUR : cluster.firstAt - LEAD_IN;
    const timeline = timelineOf(db, { start, end }, now, window.binHours);
    const view = viewCluster(db, cluster, timeline);
    const children = childrenOf(db, id, 20);
    const watches = matchesOfCluster(db, id, MOST_CORRECTIONS).flatMap(({ watchId, score, opposes }) => {
      const watch = readWatch(db, watchId);
      return watch ? { ...viewWatch(watch), score, opposes: opposes === 1 } : [];
    });
    const corrections = correctionsOf(db, { view, children, watches }, timeline);
    return {
      ...view,
      evidenceShifts: evidenceShiftsOf(db, view, timeline),
      wordings: wordingsOver(db, id, timeline),
      related: children.map(({ id, relation, posts, sample }) => ({ id, relation, posts, sample })),
      watches,
      corrections,
      correction: corrections.find(({ bin }) => bin >= 0 && bin < view.curve.counts.length) ?? null,
      measures: MEASURES,
    };
  });
}

/** Evidence is totalled by the hour, so finer bins have no shifts. */
function evidenceShiftsOf(db: Database, { id, curve }: ClusterView, timeline: Timeline): MixShift[] {
  if (timeline.binMs % HOUR !== 0) return [];
  const byBin = Map.groupBy(hoursOf(db, id, timeline), ({ time }) => binOf(time, timeline));
  return mixShifts(curve.counts.map((count, bin) => count === null ? null : mixOf(byBin.get(bin) ?? [])));
}

/** In the order in which they appeared. */
function wordingsOver(db: Database, id: number, timeline: Timeline): Wording[] {
  return wordingsOf(db, id).flatMap((wording) => {
    const { times, authors } = usesOf(db, wording);
    const sorted = Float64Array.from(times).sort();
    return times.length === 0 ? [] : {
      text: wording.text,
      posts: times.length,
      authors,
      firstSeen: isoTime(sorted[0]!),
      lastSeen: isoTime(sorted.at(-1)!),
      counts: binCounts(times.map((time) => ({ time, count: 1 })), timeline),
    };
  }).sort((one, other) => one.firstSeen.localeCompare(other.firstSeen));
}

function correctionsOf(
  db: Database,
  { view, children, watches }: {
    view: ClusterView;
    children: StoredCluster[];
    watches: ClusterDetail["watches"];
  },
  timeline: Timeline,
): Correction[] {
  const measureAt = (
    time: number,
    { isDayOnly = false } = {},
  ): Pick<Correction, "at" | "bin" | "resistance" | "needsDailyBins"> => {
    const bin = binOf(time, timeline), needsDailyBins = isDayOnly && timeline.binMs % DAY !== 0;
    const resistance = needsDailyBins ? null : correctionResistance(view.curve.counts.slice(0, -1), bin);
    return { at: isoTime(time), bin, resistance, needsDailyBins };
  };
  const contradictions = children
    .filter(({ relation, posts }) => relation === "contradiction" && posts >= POSTS_FOR_CORRECTION)
    .slice(0, MOST_CORRECTIONS).map((child): Correction => ({
      kind: "contradiction",
      cluster: child.id,
      watch: null,
      text: child.sample,
      ...measureAt(child.firstAt),
      counts: curveOf(db, child, timeline).counts,
    }));
  const factChecks = watches.flatMap(({ id, checkedAt, publisher, rating, score, opposes }): Correction[] =>
    !checkedAt || opposes || score < CLOSE_MATCH || CONFIRMS.test(rating ?? "") ? [] : [{
      kind: "fact-check",
      cluster: null,
      watch: id,
      text: [publisher, rating].filter(Boolean).join(": ") || null,
      ...measureAt(Date.parse(checkedAt), { isDayOnly: Date.parse(checkedAt) % DAY === 0 }),
      counts: null,
    }]
  );
  return [...contradictions, ...factChecks].sort((one, other) => one.at.localeCompare(other.at));
}

function binOf(time: number, { start, binMs }: Timeline): number {
  return Math.floor((time - start) / binMs);
}
