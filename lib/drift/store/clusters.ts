/** Clusters, and their posts counted by hour. */
import { HOUR } from "@/lib/base/clock.ts";
import type { Binning, Interval } from "@/lib/drift/analysis/series.ts";
import type { ClusterLink } from "@/lib/drift/claims/clusterer.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { StoredPost } from "./posts.ts";

export interface StoredCluster {
  id: number;
  kind: string;
  parentId: number | null;
  relation: ClusterLink["relation"] | null;
  firstAt: number;
  lastAt: number;
  /** These two include what has aged out, and not what was deleted. */
  posts: number;
  reposts: number;
  /** The time of its latest post that aged out. Up to then only hourly totals are known. */
  expiredTo: number | null;
  /** One post's words, kept only once several authors have made the claim. */
  sample: string | null;
}

export interface Count {
  time: number;
  /** A place in `EVIDENCE_CLASSES`, or `REPOSTS`. */
  evidence: number;
  count: number;
}

export const REPOSTS = -1;
/** A cluster has a curve from this many posts on. */
export const SPREADING = 3;

const COLUMNS =
  `id, kind, parent_id AS parentId, relation, first_at AS firstAt, last_at AS lastAt, posts, reposts,
  expired_to AS expiredTo`;
const SELECT = `SELECT ${COLUMNS},
  (SELECT text FROM drift_wordings WHERE cluster_id = drift_clusters.id ORDER BY post_id LIMIT 1) AS sample
  FROM drift_clusters`;

export function foundCluster(
  db: Database,
  post: StoredPost,
  founding: { kind: string; link: Pick<ClusterLink, "cluster" | "relation"> | null },
): void {
  db.run(
    "INSERT INTO drift_clusters (id, kind, parent_id, relation, first_at, last_at, posts) VALUES (?1, ?2, ?3, ?4, ?5, ?5, 1)",
    post.clusterId,
    founding.kind,
    founding.link?.cluster ?? null,
    founding.link?.relation ?? null,
    post.observedAt,
  );
  countInHour(db, post, 1);
}

/** Returns how many posts the cluster now has. */
export function joinCluster(db: Database, post: StoredPost): number {
  countInHour(db, post, 1);
  db.run(
    `UPDATE drift_clusters SET posts = posts + 1 - ?1, reposts = reposts + ?1,
       first_at = min(first_at, ?2), last_at = max(last_at, ?2) WHERE id = ?3`,
    post.isRepost,
    post.observedAt,
    post.clusterId,
  );
  return db.value<number>("SELECT posts FROM drift_clusters WHERE id = ?", post.clusterId) ?? 0;
}

/** Takes a deleted post out of the counts. */
export function leaveCluster(db: Database, post: StoredPost): void {
  countInHour(db, post, -1);
  db.run(
    "DELETE FROM drift_hours WHERE cluster_id = ? AND hour = ? AND posts <= 0",
    post.clusterId,
    hourOf(post),
  );
  db.run(
    "UPDATE drift_clusters SET posts = posts - 1 + ?1, reposts = reposts - ?1 WHERE id = ?2",
    post.isRepost,
    post.clusterId,
  );
}

/** A post that ages out stays in the counts. */
export function noteExpiry(db: Database, { clusterId, observedAt }: StoredPost): void {
  db.run(
    "UPDATE drift_clusters SET expired_to = max(coalesce(expired_to, 0), ?) WHERE id = ?",
    observedAt,
    clusterId,
  );
}

/** Removes a cluster that has neither a stored post nor a curve worth keeping. */
export function endIfSpent(db: Database, id: number): void {
  const hasEnded = db.run(
    `DELETE FROM drift_clusters WHERE id = ?1 AND (posts <= 0 OR posts + reposts < ${SPREADING})
       AND NOT EXISTS (SELECT 1 FROM drift_posts WHERE cluster_id = ?1 AND is_repost = 0)`,
    id,
  );
  if (!hasEnded) return;
  db.run("DELETE FROM drift_hours WHERE cluster_id = ?", id);
  db.run("DELETE FROM drift_matches WHERE cluster_id = ?", id);
}

/** The oldest cluster that contradicts this one. */
export function contradictionOf(db: Database, id: number): number | undefined {
  return db.value(
    "SELECT min(id) FROM drift_clusters WHERE parent_id = ? AND relation = 'contradiction'",
    id,
  );
}

export function readCluster(db: Database, id: number): StoredCluster | undefined {
  return db.get(`${SELECT} WHERE id = ?`, id);
}

/** The largest first. Contradictions are the first to be looked at, however many variants there are. */
export function childrenOf(db: Database, id: number, limit: number): StoredCluster[] {
  return db.all(
    `SELECT * FROM (${SELECT} WHERE parent_id = ? ORDER BY relation LIMIT 5000) ORDER BY posts DESC, id LIMIT ?`,
    id,
    limit,
  );
}

/**
 * Those with the most posts in a time, or with the most in any one of its hours, among the 20,000 largest
 * that were alive in it.
 */
export function spreadingClusters(
  db: Database,
  { start, end }: Interval,
  { limit, by }: { limit: number; by: "sum" | "max" },
): StoredCluster[] {
  return db.column<number>(
    `SELECT id FROM (
       SELECT id, (SELECT ${by}(posts) FROM drift_hours
         WHERE cluster_id = recent.id AND hour >= ?3 AND hour < ?4 AND evidence <> ${REPOSTS}) AS size
       FROM (SELECT id FROM drift_clusters WHERE posts >= ${SPREADING} AND last_at >= ?1 AND first_at < ?2
         ORDER BY posts DESC LIMIT 20000) AS recent)
     WHERE size > 0 ORDER BY size DESC, id LIMIT ?5`,
    start,
    end,
    Math.floor(start / HOUR),
    Math.ceil(end / HOUR),
    limit,
  ).flatMap((id) => readCluster(db, id) ?? []);
}

/** What to hold after a restart: the clusters that spread and the newest, least recently used first. */
export function clustersToRestore(db: Database, limit: number): number[] {
  const columns = "SELECT id, last_at FROM drift_clusters";
  return db.column(
    `SELECT * FROM (${columns} WHERE posts >= ${SPREADING} ORDER BY last_at DESC LIMIT ?1)
     UNION SELECT * FROM (${columns} ORDER BY id DESC LIMIT ?2) ORDER BY last_at`,
    Math.floor(limit / 8),
    Math.floor(limit / 2),
  );
}

export function highestClusterId(db: Database): number {
  return db.value<number>("SELECT seq FROM sqlite_sequence WHERE name = 'drift_clusters'") ?? 0;
}

/** The totals of every hour that the time touches. They outlive the posts. */
export function hoursOf(db: Database, clusterId: number, { start, end }: Interval): Count[] {
  return db.all(
    `SELECT hour * ${HOUR} AS time, evidence, posts AS count FROM drift_hours WHERE cluster_id = ? AND hour >= ? AND hour < ?`,
    clusterId,
    Math.floor(start / HOUR),
    Math.ceil(end / HOUR),
  );
}

/** Counts the stored posts themselves, for bins finer than an hour. It tells no evidence class but `REPOSTS`. */
export function binsOf(db: Database, clusterId: number, { start, end, binMs }: Binning): Count[] {
  return db.all(
    `SELECT observed_at - observed_at % ?4 AS time, is_repost * ${REPOSTS} AS evidence, count(*) AS count
     FROM drift_posts WHERE cluster_id = ?1 AND observed_at >= ?2 AND observed_at < ?3 GROUP BY 1, 2`,
    clusterId,
    start,
    end,
    binMs,
  );
}

export function addOutage(db: Database, { start, end }: Interval): void {
  db.run("UPDATE drift_outages SET ends_at = ? WHERE ends_at = ?", end, start) ||
    db.run("INSERT OR REPLACE INTO drift_outages (starts_at, ends_at) VALUES (?, ?)", start, end);
}

export function outagesSince(db: Database, since: number): Interval[] {
  return db.all("SELECT starts_at AS start, ends_at AS end FROM drift_outages WHERE ends_at > ?", since);
}

function hourOf({ observedAt }: StoredPost): number {
  return Math.floor(observedAt / HOUR);
}

function countInHour(db: Database, post: StoredPost, change: number): void {
  db.run(
    `INSERT INTO drift_hours (cluster_id, hour, evidence, posts) VALUES (?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET posts = posts + excluded.posts`,
    post.clusterId,
    hourOf(post),
    post.isRepost ? REPOSTS : post.evidence,
    change,
  );
}
