/** Posts and reposts, as a few numbers and hashes each. No text is kept here. */
import type { Sketch } from "@/lib/drift/claims/keys.ts";
import { POST, REPOST } from "@/lib/drift/rules/labeler.ts";
import { type RecordAddress, splitUri } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface StoredPost {
  id: number;
  authorId: number;
  isRepost: number;
  rkey: string;
  rev: string;
  clusterId: number;
  observedAt: number;
  evidence: number;
  /** It makes a checkable claim in its author's own words. */
  isStatement: number;
  isMember: number;
  wording: number | null;
  signature: Uint8Array | null;
  cid: string | null;
  features: string | null;
  editedFrom: string | null;
}

/** How far back among an author's posts a new one's like is looked for. Older ones are found by their keys. */
const AUTHOR_HISTORY = 1000;
/** And how far back for a recurring sign-off. */
const FRAME_HISTORY = 8;
/** How many of an author's posts in one cluster are compared with the next. */
const NEIGHBOURS = 8;

const COLUMNS =
  `drift_posts.id, author_id AS authorId, is_repost AS isRepost, rkey, rev, cluster_id AS clusterId,
  observed_at AS observedAt, evidence, is_statement AS isStatement, is_member AS isMember, wording, signature, cid,
  features, edited_from AS editedFrom`;
const FIND_POST = `SELECT ${COLUMNS} FROM drift_posts WHERE author_id = ? AND rkey = ? AND is_repost = ?`;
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
  return db.get(FIND_POST, authorId, rkey, Number(collection === REPOST));
}

export function findPostAt(db: Database, uri: string | undefined): StoredPost | undefined {
  const address = splitUri(uri ?? "");
  return address.collection === POST ? findPost(db, findAuthor(db, address.did), address) : undefined;
}

export function insertPost(
  db: Database,
  post: Omit<StoredPost, "id"> & { id: number | null },
  sketch?: Sketch,
): StoredPost {
  const id = db.insert(
    `INSERT INTO drift_posts (id, author_id, is_repost, rkey, rev, cluster_id, observed_at, evidence,
       is_statement, is_member, wording, anchors, edges, signature, cid, features, edited_from)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    post.id,
    post.authorId,
    post.isRepost,
    post.rkey,
    post.rev,
    post.clusterId,
    post.observedAt,
    post.evidence,
    post.isStatement,
    post.isMember,
    post.wording,
    sketch?.anchors ?? 0,
    sketch?.edges ?? 0,
    post.signature,
    post.cid,
    post.features,
    post.editedFrom,
  );
  return { ...post, id };
}

/** Returns 1 if the post was a member of its cluster. */
export function deletePost(db: Database, { id }: StoredPost): number {
  db.run("DELETE FROM drift_rechecks WHERE post_id = ?", id);
  return db.value<number>("DELETE FROM drift_posts WHERE id = ? RETURNING is_member", id) ?? 0;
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
export function recentWordings(db: Database, limit: number): { wording: number; clusterId: number }[] {
  const sql =
    `SELECT * FROM (SELECT wording, cluster_id AS clusterId FROM drift_posts ORDER BY id DESC LIMIT ?)
    WHERE wording IS NOT NULL`;
  return db.all<{ wording: number; clusterId: number }>(sql, limit).reverse();
}

/** Record keys are time stamps as a rule, so the highest are the newest. */
const NEWEST_OF_AUTHOR = "FROM drift_posts WHERE author_id = ?1 AND is_repost = 0 ORDER BY rkey DESC";
const ALIKE_OF_AUTHOR = `SELECT id, cluster_id AS clusterId, signature FROM (
       SELECT id FROM (SELECT id, edges ${NEWEST_OF_AUTHOR} LIMIT ${FRAME_HISTORY})
       WHERE edges >> 8 = ?3 >> 8 OR edges & 255 = ?3 & 255
       UNION ALL
       SELECT id FROM (SELECT id, bits & bits - 1 AS rest FROM (
         SELECT id, anchors & ?2 AS bits ${NEWEST_OF_AUTHOR} LIMIT ${AUTHOR_HISTORY}))
       WHERE rest & rest - 1 LIMIT 32
     ) CROSS JOIN drift_posts USING (id)`;

/**
 * The author's latest posts that start or end like the sketch, and then those that have three or more of its
 * anchors. `x & x - 1` clears one bit of `x`.
 */
export function alikeOfAuthor(
  db: Database,
  authorId: number,
  { anchors, edges }: Sketch,
): Pick<StoredPost, "id" | "clusterId" | "signature">[] {
  return db.all(
    ALIKE_OF_AUTHOR,
    authorId,
    anchors,
    edges,
  );
}

/** The same author's posts before this one in its cluster, the latest first. */
export function earlierInCluster(db: Database, post: StoredPost): StoredPost[] {
  return db.all(
    `SELECT ${COLUMNS} ${SAME_AUTHOR_AND_CLAIM} AND (observed_at, id) < (?3, ?4)
     ORDER BY observed_at DESC, id DESC LIMIT ${NEIGHBOURS}`,
    post.clusterId,
    post.authorId,
    post.observedAt,
    post.id,
  );
}

/** The author's next posts on the claim may have been judged against this one, which has now changed. */
export function queueRechecksAfter(db: Database, post: StoredPost): void {
  db.run(
    `INSERT OR IGNORE INTO drift_rechecks SELECT id ${SAME_AUTHOR_AND_CLAIM} AND (observed_at, id) > (?3, ?4)
     ORDER BY observed_at, id LIMIT ${NEIGHBOURS}`,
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

/** Whether so many authors have posted in the cluster, or have used one wording in it. */
export function hasAuthors(db: Database, clusterId: number, count: number, wording?: number): boolean {
  const sql = `SELECT min(author_id) FROM drift_posts
    WHERE cluster_id = ? AND ${wording === undefined ? "is_repost" : "wording"} = ? AND author_id > ?`;
  let authorId: number | undefined = 0;
  for (let found = 0; found < count && authorId !== undefined; found++) {
    authorId = db.value(sql, clusterId, wording ?? 0, authorId);
  }
  return authorId !== undefined;
}

/** A cluster's posts and reposts in the order stored, from after an id. */
export function postsOfCluster(
  db: Database,
  clusterId: number,
  { after, limit }: { after: number; limit: number },
): (StoredPost & { did: string })[] {
  return db.all(
    `SELECT ${COLUMNS}, did ${WITH_AUTHOR} WHERE drift_posts.id IN (
       SELECT id FROM drift_posts WHERE cluster_id = ? AND +id > ? ORDER BY +id LIMIT ?) ORDER BY drift_posts.id`,
    clusterId,
    after,
    limit,
  );
}
