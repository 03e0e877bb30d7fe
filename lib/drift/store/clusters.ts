/** Clusters, and their posts counted by hour. */
import { HOUR } from "@/lib/base/clock.ts";
import type { Interval } from "@/lib/drift/analysis/series.ts";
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
  posts: number;
  reposts: number;
  /** One post's words, kept only once several authors have made the claim. */
  sample: string | null;
}

const SELECT =
  `SELECT id, kind, parent_id AS parentId, relation, first_at AS firstAt, last_at AS lastAt, posts, reposts, sample
  FROM drift_clusters`;

export function foundCluster(
  db: Database,
  post: StoredPost,
  founding: { kind: string; signature: Uint8Array; link: ClusterLink | null },
): void {
  db.run(
    `INSERT INTO drift_clusters (id, kind, signature, founder_id, parent_id, relation, first_at, last_at, posts)
     VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?7, 1)`,
    post.clusterId,
    founding.kind,
    founding.signature,
    post.id,
    founding.link?.cluster ?? null,
    founding.link?.relation ?? null,
    post.observedAt,
  );
  countInHour(db, post, 1);
}

export function joinCluster(db: Database, post: StoredPost): void {
  if (!post.isRepost) countInHour(db, post, 1);
  db.run(
    "UPDATE drift_clusters SET posts = posts + 1 - ?1, reposts = reposts + ?1, last_at = max(last_at, ?2) WHERE id = ?3",
    post.isRepost,
    post.observedAt,
    post.clusterId,
  );
}

/** What the cluster lacks that a new post could supply. */
export function lacksOf(
  db: Database,
  id: number,
): { posts: number; lacksFounder: number; lacksSample: number } | undefined {
  return db.get(
    "SELECT posts, signature IS NULL AS lacksFounder, sample IS NULL AS lacksSample FROM drift_clusters WHERE id = ?",
    id,
  );
}

export function setFounder(db: Database, post: StoredPost, signature: Uint8Array): void {
  db.run(
    "UPDATE drift_clusters SET signature = ?, founder_id = ? WHERE id = ?",
    signature,
    post.id,
    post.clusterId,
  );
}

export function setSample(db: Database, post: StoredPost, text: string): void {
  db.run("UPDATE drift_clusters SET sample = ?, sample_id = ? WHERE id = ?", text, post.id, post.clusterId);
}

export function clearSample(db: Database, id: number): void {
  db.run("UPDATE drift_clusters SET sample = NULL, sample_id = NULL WHERE id = ?", id);
}

export function withdrawSample(db: Database, post: StoredPost): void {
  db.run(
    "UPDATE drift_clusters SET sample = NULL, sample_id = NULL WHERE id = ? AND sample_id = ?",
    post.clusterId,
    post.id,
  );
}

/** Takes out the post and all that was derived from its words. Returns true if that ended the cluster. */
export function leaveCluster(db: Database, post: StoredPost): boolean {
  if (!post.isRepost) {
    countInHour(db, post, -1);
    db.run(
      "DELETE FROM drift_hours WHERE cluster_id = ? AND hour = ? AND posts <= 0",
      post.clusterId,
      hourOf(post),
    );
    withdrawSample(db, post);
  }
  db.run(
    `UPDATE drift_clusters SET posts = posts - 1 + ?1, reposts = reposts - ?1,
       signature = iif(founder_id = ?2, NULL, signature), founder_id = nullif(founder_id, ?2) WHERE id = ?3`,
    post.isRepost,
    post.id,
    post.clusterId,
  );
  return db.run("DELETE FROM drift_clusters WHERE id = ? AND posts <= 0", post.clusterId) > 0;
}

export function readCluster(db: Database, id: number): StoredCluster | undefined {
  return db.get(`${SELECT} WHERE id = ?`, id);
}

export function childrenOf(db: Database, id: number, limit: number): StoredCluster[] {
  return db.all(
    `SELECT * FROM (${SELECT} WHERE parent_id = ? LIMIT 5000) ORDER BY posts DESC LIMIT ?`,
    id,
    limit,
  );
}

/** Those with the most posts since a time, among the 20,000 that had one last. */
export function spreadingClusters(db: Database, since: number, limit: number): StoredCluster[] {
  return db.all(
    `SELECT * FROM (${SELECT} WHERE posts >= 3 AND last_at >= ?1 ORDER BY last_at DESC LIMIT 20000) AS recent
     ORDER BY (SELECT sum(posts) FROM drift_hours WHERE cluster_id = recent.id AND hour >= ?2) DESC LIMIT ?3`,
    since,
    Math.floor(since / HOUR),
    limit,
  );
}

/** What the clusterer needs after a restart: the clusters that spread and the newest, least recently used first. */
export function clustersToRestore(
  db: Database,
  limit: number,
): { id: number; signature: Uint8Array; posts: number }[] {
  const columns = "SELECT id, signature, posts, last_at FROM drift_clusters WHERE signature IS NOT NULL";
  return db.all(
    `SELECT * FROM (${columns} AND posts >= 3 ORDER BY last_at DESC LIMIT ?1)
     UNION ALL SELECT * FROM (${columns} AND posts < 3 ORDER BY id DESC LIMIT ?2) ORDER BY last_at`,
    Math.floor(limit / 2),
    limit,
  );
}

export function highestClusterId(db: Database): number {
  return db.value<number>("SELECT seq FROM sqlite_sequence WHERE name = 'drift_clusters'") ?? 0;
}

/** Keeps the clusters for their history, but lets no new post join them. */
export function closeAllClusters(db: Database): void {
  db.run("UPDATE drift_clusters SET signature = NULL, founder_id = NULL");
}

export function hoursOf(
  db: Database,
  clusterId: number,
  since: number,
): { time: number; evidence: number; count: number }[] {
  const sql =
    `SELECT hour * ${HOUR} AS time, evidence, posts AS count FROM drift_hours WHERE cluster_id = ? AND hour >= ?`;
  return db.all(sql, clusterId, Math.floor(since / HOUR));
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
    post.evidence,
    change,
  );
}
