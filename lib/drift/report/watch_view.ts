/** The watched claims, with their matching clusters ranked. */
import { isoTime } from "@/lib/base/clock.ts";
import { readCluster } from "@/lib/drift/store/clusters.ts";
import {
  countWatches,
  matchesOfWatch,
  rankedWatches,
  readWatch,
  type StoredWatch,
} from "@/lib/drift/store/watches.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface WatchView extends Omit<StoredWatch, "checkedAt" | "createdAt"> {
  checkedAt: string | null;
  createdAt: string;
}

export interface MatchView {
  id: number;
  score: number;
  /** The cluster says the opposite of the watched claim. */
  opposes: boolean;
  posts: number;
  reposts: number;
  firstSeen: string;
  lastSeen: string;
  sample: string | null;
}

export interface WatchReport {
  total: number;
  watches: (WatchView & { matches: MatchView[] })[];
}

const [MATCHES_IN_LIST, MATCHES_OF_ONE] = [5, 200];

export function viewWatch({ checkedAt, createdAt, ...watch }: StoredWatch): WatchView {
  return {
    ...watch,
    checkedAt: checkedAt === null ? null : isoTime(checkedAt),
    createdAt: isoTime(createdAt),
  };
}

/** A page of watches with their best matches, or one watch with all of them. */
export function readWatches(
  db: Database,
  { id, ...page }: { id?: number; limit: number; offset: number },
): WatchReport {
  return db.snapshot(() => ({
    total: countWatches(db),
    watches: (id === undefined ? rankedWatches(db, page) : [readWatch(db, id) ?? []].flat()).map((watch) => ({
      ...viewWatch(watch),
      matches: matchesOf(db, watch.id, id === undefined ? MATCHES_IN_LIST : MATCHES_OF_ONE),
    })),
  }));
}

function matchesOf(db: Database, watchId: number, limit: number): MatchView[] {
  return matchesOfWatch(db, watchId, limit).flatMap(({ clusterId: id, score, opposes }) => {
    const cluster = readCluster(db, id);
    if (!cluster) return [];
    const { posts, reposts, firstAt, lastAt, sample } = cluster;
    return {
      id,
      score,
      opposes: opposes === 1,
      posts,
      reposts,
      firstSeen: isoTime(firstAt),
      lastSeen: isoTime(lastAt),
      sample,
    };
  });
}
