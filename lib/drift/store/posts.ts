/** Posts and reposts, as a few numbers each. No text is kept here. */
import { type ClaimFacts, POST, REPOST } from "@/lib/drift/rules/labeler.ts";
import type { RecordAddress } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface StoredPost {
  id: number;
  authorId: number;
  isRepost: number;
  rkey: string;
  rev: string;
  clusterId: number;
  observedAt: number;
  fingerprint: number | null;
  evidence: number;
  features: string | null;
  editedFrom: string | null;
}

const COLUMNS =
  `drift_posts.id, author_id AS authorId, is_repost AS isRepost, rkey, rev, cluster_id AS clusterId,
  observed_at AS observedAt, fingerprint, evidence, features, edited_from AS editedFrom`;
const WITH_AUTHOR = "FROM drift_posts JOIN drift_authors ON drift_authors.id = author_id";
const SAME_AUTHOR_AND_CLAIM = "FROM drift_posts WHERE cluster_id = ?1 AND is_repost = 0 AND author_id = ?2";

export function findAuthor(db: Database, did: string): number | undefined {
  return db.value("SELECT id FROM drift_authors WHERE did = ?", did);
}

export function addAuthor(db: Database, did: string): number {
  return db.insert("INSERT INTO drift_authors (did) VALUES (?)", did);
}

export function findPost(
  db: Database,
  authorId: number | undefined,
  { collection, rkey }: RecordAddress,
): StoredPost | undefined {
  if (authorId === undefined) return undefined;
  const sql = `SELECT ${COLUMNS} FROM drift_posts WHERE author_id = ? AND rkey = ? AND is_repost = ?`;
  return db.get(sql, authorId, rkey, Number(collection === REPOST));
}

export function insertPost(db: Database, post: Omit<StoredPost, "id"> & { id: number | null }): StoredPost {
  const id = db.insert(
    `INSERT INTO drift_posts (id, author_id, is_repost, rkey, rev, cluster_id, observed_at, fingerprint, evidence, features, edited_from)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    post.id,
    post.authorId,
    post.isRepost,
    post.rkey,
    post.rev,
    post.clusterId,
    post.observedAt,
    post.fingerprint,
    post.evidence,
    post.features,
    post.editedFrom,
  );
  return { ...post, id };
}

export function deletePost(db: Database, { id }: StoredPost): void {
  db.run("DELETE FROM drift_posts WHERE id = ?", id);
  db.run("DELETE FROM drift_rechecks WHERE post_id = ?", id);
}

export function forgetAuthorIfIdle(db: Database, authorId: number): void {
  db.run(
    "DELETE FROM drift_authors WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM drift_posts WHERE author_id = ?1)",
    authorId,
  );
}

export function postsOfAuthor(db: Database, did: string): StoredPost[] {
  return db.all(`SELECT ${COLUMNS} ${WITH_AUTHOR} WHERE did = ?`, did);
}

/** In the order in which they were stored. */
export function postsAfter(db: Database, id: number, limit: number): (StoredPost & { did: string })[] {
  return db.all(
    `SELECT ${COLUMNS}, did ${WITH_AUTHOR} WHERE drift_posts.id > ? ORDER BY drift_posts.id LIMIT ?`,
    id,
    limit,
  );
}

/** Oldest first. */
export function recentFingerprints(
  db: Database,
  limit: number,
): { fingerprint: number; clusterId: number }[] {
  const sql =
    "SELECT fingerprint, cluster_id AS clusterId FROM drift_posts WHERE NOT is_repost ORDER BY id DESC LIMIT ?";
  return db.all<{ fingerprint: number; clusterId: number }>(sql, limit).reverse();
}

export function claimFactsOf(db: Database, post: StoredPost, { isAlone = false } = {}): ClaimFacts {
  const previous = isAlone ? undefined : db.get<{ features: string | null }>(
    `SELECT features ${SAME_AUTHOR_AND_CLAIM} AND (observed_at, id) < (?3, ?4) ORDER BY observed_at DESC, id DESC LIMIT 1`,
    post.clusterId,
    post.authorId,
    post.observedAt,
    post.id,
  );
  return {
    cluster: post.clusterId,
    observedAt: post.observedAt,
    post: JSON.parse(post.features ?? "{}"),
    previous: previous ? JSON.parse(previous.features ?? "{}") : null,
    editedFrom: JSON.parse(post.editedFrom ?? "null"),
  };
}

export function readClaimFacts(db: Database, address: RecordAddress): ClaimFacts | undefined {
  const post = address.collection === POST ? findPost(db, findAuthor(db, address.did), address) : undefined;
  return post && claimFactsOf(db, post);
}

/** The author's next post on the claim was judged against this one, which has now changed. */
export function queueRecheckOfNext(db: Database, post: StoredPost): void {
  db.run(
    `INSERT OR IGNORE INTO drift_rechecks SELECT id ${SAME_AUTHOR_AND_CLAIM} AND (observed_at, id) > (?3, ?4) ORDER BY observed_at, id LIMIT 1`,
    post.clusterId,
    post.authorId,
    post.observedAt,
    post.id,
  );
}

export function takeRechecks(db: Database, limit: number): { did: string; rkey: string }[] {
  return db.column<number>(
    "DELETE FROM drift_rechecks WHERE post_id IN (SELECT post_id FROM drift_rechecks LIMIT ?) RETURNING post_id",
    limit,
  )
    .flatMap((id) => db.all(`SELECT did, rkey ${WITH_AUTHOR} WHERE drift_posts.id = ?`, id));
}

export function countRechecks(db: Database): number {
  return db.value<number>("SELECT count(*) FROM drift_rechecks") ?? 0;
}

/** Counts by author among the newest `among` posts and reposts. */
export function topAuthors(db: Database, limit: number, among: number): { author: string; count: number }[] {
  return db.all(
    `SELECT did AS author, count FROM drift_authors JOIN (
       SELECT author_id, count(*) AS count FROM (SELECT author_id FROM drift_posts ORDER BY id DESC LIMIT ?)
       GROUP BY author_id ORDER BY count DESC LIMIT ?
     ) ON author_id = id ORDER BY count DESC, did`,
    among,
    limit,
  );
}

/** How a cluster's posts are spread over authors. */
export function authorship(
  db: Database,
  clusterId: number,
): { posts: number; authors: number; topAuthorPosts: number } {
  return db.get(
    `SELECT coalesce(sum(count), 0) AS posts, count(*) AS authors, coalesce(max(count), 0) AS topAuthorPosts
     FROM (SELECT count(*) AS count FROM drift_posts WHERE cluster_id = ? AND is_repost = 0 GROUP BY author_id)`,
    clusterId,
  ) as ReturnType<typeof authorship>;
}

export function hasAuthors(db: Database, clusterId: number, count: number): boolean {
  let authorId: number | undefined = 0;
  for (let found = 0; found < count && authorId !== undefined; found++) {
    authorId = db.value(
      "SELECT min(author_id) FROM drift_posts WHERE cluster_id = ? AND is_repost = 0 AND author_id > ?",
      clusterId,
      authorId,
    );
  }
  return authorId !== undefined;
}
