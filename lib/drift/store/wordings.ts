/** The only text of posts that is kept: words that several authors stand behind. Each row belongs to one post. */
import { excerpt, singleLine } from "@/lib/base/text/clean.ts";
import { isUnspaced, type Token, tokenize } from "@/lib/drift/language/tokens.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { hasAuthors, type StoredPost } from "./posts.ts";

/** With fewer authors, showing the words would be showing a person's post. */
export const AUTHORS_TO_QUOTE = 3;
const MOST_WORDINGS = 20;
const LONGEST_WORDING = 300;

/** Mentions, DIDs and links, any of which can name an account. */
const POINTS_AT_SOMEONE = /(?:@|\bdid:|\bhttps?:\/\/|\bbsky\.app\/)\S+/g;

export interface StoredWording {
  postId: number;
  clusterId: number;
  wording: number | null;
  text: string;
}

const SELECT = "SELECT post_id AS postId, cluster_id AS clusterId, wording, text FROM drift_wordings";

/** Keeps the post's text if it is the first to name its cluster, or if enough authors have used these very words. */
export function offerWording(db: Database, { id, clusterId, wording }: StoredPost, text: string): void {
  if (wording === null) return;
  const kept = db.column<number | null>("SELECT wording FROM drift_wordings WHERE cluster_id = ?", clusterId);
  if (kept.length >= MOST_WORDINGS || kept.includes(wording)) return;
  if (!hasAuthors(db, clusterId, AUTHORS_TO_QUOTE, kept.length === 0 ? undefined : wording)) return;
  const shown = excerpt(singleLine(text.replace(POINTS_AT_SOMEONE, "…")), LONGEST_WORDING);
  db.run(
    "INSERT INTO drift_wordings (post_id, cluster_id, wording, text) VALUES (?, ?, ?, ?)",
    id,
    clusterId,
    wording,
    shown,
  );
  db.run(
    "INSERT INTO drift_wording_search (rowid, words) VALUES (?, ?)",
    id,
    tokenize(shown).map(searchable).join(" "),
  );
}

export function withdrawWording(db: Database, postId: number): void {
  if (db.run("DELETE FROM drift_wordings WHERE post_id = ?", postId) === 0) return;
  db.run("DELETE FROM drift_wording_search WHERE rowid = ?", postId);
}

/** After a post has gone, drops the wordings that too few authors now stand behind. */
export function reviewWordings(db: Database, { clusterId, wording }: StoredPost): void {
  const kept = wordingsOf(db, clusterId);
  if (kept.length === 0) return;
  const doubtful = hasAuthors(db, clusterId, AUTHORS_TO_QUOTE)
    ? kept.slice(1).filter((row) =>
      row.wording === wording && !hasAuthors(db, clusterId, AUTHORS_TO_QUOTE, wording ?? 0)
    )
    : kept;
  for (const { postId } of doubtful) withdrawWording(db, postId);
}

/** The first names the cluster. */
export function wordingsOf(db: Database, clusterId: number): StoredWording[] {
  return db.all(`${SELECT} WHERE cluster_id = ? ORDER BY post_id`, clusterId);
}

export function allWordings(db: Database): StoredWording[] {
  return db.all(SELECT);
}

/** The times of the stored posts with a wording, and how many authors wrote them. */
export function usesOf(
  db: Database,
  { clusterId, wording }: StoredWording,
): { times: number[]; authors: number } {
  const rows = db.all<{ time: number; authorId: number }>(
    "SELECT observed_at AS time, author_id AS authorId FROM drift_posts WHERE cluster_id = ? AND wording = ?",
    clusterId,
    wording,
  );
  return { times: rows.map(({ time }) => time), authors: new Set(rows.map(({ authorId }) => authorId)).size };
}

/** The wordings that hold all of the words, or any, the best match first. */
export function findWordings(
  db: Database,
  words: Token[],
  { needs, limit }: { needs: "all" | "any"; limit: number },
): StoredWording[] {
  // Tokens hold only letters and digits, so quoting them is enough to keep them from being read as operators.
  const phrases = words.slice(0, 32).map((word) => `"${searchable(word)}"`);
  if (phrases.length === 0) return [];
  return db.column<number>(
    "SELECT rowid FROM drift_wording_search WHERE drift_wording_search MATCH ? ORDER BY rank LIMIT ?",
    phrases.join(needs === "all" ? " AND " : " OR "),
    limit,
  ).flatMap((postId) => db.all(`${SELECT} WHERE post_id = ?`, postId));
}

/** Each character of an unspaced script is indexed as a word, so that any run of them can be found. */
function searchable({ text }: Token): string {
  return isUnspaced(text) ? [...text].join(" ") : text;
}
