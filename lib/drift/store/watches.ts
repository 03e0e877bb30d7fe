/** The claims that an operator watches, and the clusters that match them. */
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface NewWatch {
  text: string;
  /** The rest describe a fact-check of the claim. */
  url: string | null;
  publisher: string | null;
  rating: string | null;
  checkedAt: number | null;
}

export interface StoredWatch extends NewWatch {
  id: number;
  createdAt: number;
}

export interface Match {
  watchId: number;
  clusterId: number;
  score: number;
  /** The cluster says the opposite of the watched claim. */
  opposes: number;
}

/** A looser match is worth listing, but is too often about something else to be kept or to count as corrected. */
export const CLOSE_MATCH = 0.45;
/** Beyond this many matches, a watch lets go of its weakest among those that never spread. */
const MOST_MATCHES = 200;

const SELECT =
  `SELECT id, text, nullif(url, '') AS url, publisher, rating, checked_at AS checkedAt, created_at AS createdAt
  FROM drift_watches`;
const SELECT_MATCHES =
  "SELECT watch_id AS watchId, cluster_id AS clusterId, score, opposes FROM drift_matches";

/** The same text with the same fact-check is one watch, which takes any newer details. */
export function saveWatch(db: Database, watch: NewWatch, now: number): { id: number; isNew: boolean } {
  const { text, url, publisher, rating, checkedAt } = watch;
  const known = db.value<number>(
    `UPDATE drift_watches SET publisher = coalesce(?3, publisher), rating = coalesce(?4, rating),
       checked_at = coalesce(?5, checked_at) WHERE text = ?1 AND url = ?2 RETURNING id`,
    text,
    url ?? "",
    publisher,
    rating,
    checkedAt,
  );
  const insert =
    "INSERT INTO drift_watches (text, url, publisher, rating, checked_at, created_at) VALUES (?, ?, ?, ?, ?, ?)";
  return {
    id: known ?? db.insert(insert, text, url ?? "", publisher, rating, checkedAt, now),
    isNew: !known,
  };
}

export function removeWatch(db: Database, id: number): boolean {
  db.run("DELETE FROM drift_matches WHERE watch_id = ?", id);
  return db.run("DELETE FROM drift_watches WHERE id = ?", id) > 0;
}

export function readWatch(db: Database, id: number): StoredWatch | undefined {
  return db.get(`${SELECT} WHERE id = ?`, id);
}

export function watchesAfter(db: Database, id: number): StoredWatch[] {
  return db.all(`${SELECT} WHERE id > ? ORDER BY id`, id);
}

export function countWatches(db: Database): number {
  return db.value<number>("SELECT count(*) FROM drift_watches") ?? 0;
}

/** Those whose matches have the most posts come first, and then the newest. */
export function rankedWatches(
  db: Database,
  { limit, offset }: { limit: number; offset: number },
): StoredWatch[] {
  return db.all(
    `${SELECT} ORDER BY (SELECT sum(posts) FROM drift_matches JOIN drift_clusters AS cluster ON cluster.id = cluster_id
       WHERE watch_id = drift_watches.id) DESC, id DESC LIMIT ? OFFSET ?`,
    limit,
    offset,
  );
}

/** A cluster keeps the score of its closest wording. A watch that was removed takes no match. */
export function saveMatch(db: Database, { watchId, clusterId, score, opposes }: Match): void {
  db.run(
    `INSERT INTO drift_matches (watch_id, cluster_id, score, opposes) SELECT id, ?2, ?3, ?4 FROM drift_watches WHERE id = ?1
     ON CONFLICT DO UPDATE SET score = excluded.score, opposes = excluded.opposes WHERE excluded.score > score`,
    watchId,
    clusterId,
    score,
    opposes,
  );
  db.run(
    `DELETE FROM drift_matches WHERE watch_id = ?1 AND cluster_id IN (
       SELECT cluster_id FROM drift_matches JOIN drift_clusters ON id = cluster_id
       WHERE watch_id = ?1 AND posts < 3 ORDER BY score DESC LIMIT -1 OFFSET ${MOST_MATCHES})`,
    watchId,
  );
}

/** The best first. */
export function matchesOfWatch(db: Database, watchId: number, limit: number): Match[] {
  return db.all(
    `${SELECT_MATCHES} WHERE watch_id = ? ORDER BY score DESC, cluster_id LIMIT ?`,
    watchId,
    limit,
  );
}

/** The best first. */
export function matchesOfCluster(db: Database, clusterId: number, limit: number): Match[] {
  return db.all(
    `${SELECT_MATCHES} WHERE cluster_id = ? ORDER BY score DESC, watch_id LIMIT ?`,
    clusterId,
    limit,
  );
}

/** Whether the cluster closely matches a watched claim, or contradicts one that does. */
export function isWatched(db: Database, clusterId: number): boolean {
  return db.value(
    `SELECT 1 FROM drift_matches WHERE score >= ${CLOSE_MATCH} AND cluster_id IN
       (?1, (SELECT parent_id FROM drift_clusters WHERE id = ?1 AND relation = 'contradiction')) LIMIT 1`,
    clusterId,
  ) !== undefined;
}
