/** The index on disk that finds a claim, or a link, among all the stored posts. */
import { compareSignatures, UNWEIGHTED } from "@/lib/drift/claims/compare.ts";
import { KEY_BITS, keyOfLink, keysOf } from "@/lib/drift/claims/keys.ts";
import type { Signature } from "@/lib/drift/claims/signature.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";
import { membersAfter, readMember, type StoredMember } from "./members.ts";

const RANGE_BITS = 10;
const RANGES = 2 ** RANGE_BITS;
/** Two common words share a key with many claims. Only its latest are read. */
const POSTS_PER_KEY = 6;
const MOST_CANDIDATES = 4;
/** Below this, sharing a key was chance, and the cluster is not worth loading. */
const LEAST_LIKENESS = 0.2;
const MOST_KEYS = 7;
const WRITTEN_THROUGH = "drift_keys_through";
const TALLY_MASK = 2 ** 20 - 1;
const ROWS_AT_ONCE = 16;

/** One row holds every find, each as a post id and the key's place, since a row costs more than a search. */
const FIND = `SELECT group_concat(find) FROM (${
  Array.from({ length: MOST_KEYS }, (_, at) =>
    `SELECT post_id * ${MOST_KEYS} + ${at} AS find
     FROM (SELECT post_id FROM drift_keys WHERE key = ? ORDER BY post_id DESC LIMIT ${POSTS_PER_KEY})`).join(
      " UNION ALL ",
    )
})`;
const ADD_SEVERAL = `INSERT OR IGNORE INTO drift_keys (key, post_id) VALUES ${
  Array(ROWS_AT_ONCE).fill("(?, ?)")
}`;

/**
 * Keys fall all over their table, so writing each at once would rewrite a page for it. They wait instead, and a
 * sweep writes one narrow range at a time. What a crash loses is made again from the posts after `WRITTEN_THROUGH`.
 */
export class ClaimKeys {
  /** For each range, keys and post ids by turns. */
  readonly #waiting: number[][] = Array.from({ length: RANGES }, () => []);
  /** How many waiting keys end in each value, which spares most searches of them. */
  readonly #tallies = new Uint32Array(TALLY_MASK + 1);
  #nextRange = 0;
  #rangesOwed = 0;
  #newestId: number;
  #newestIdAtSweep: number;

  /** One sweep takes `sweepLength` new members. */
  constructor(readonly db: Database, readonly sweepLength: number) {
    this.#newestId = Number(readMeta(db, WRITTEN_THROUGH) ?? 0);
    for (const member of membersAfter(db, this.#newestId)) this.#hold(member);
    this.#newestIdAtSweep = this.#newestId;
  }

  add(member: Omit<StoredMember, "clusterId">): void {
    // An older post would not be found again after a crash.
    if (member.id <= this.#newestId) {
      return this.#write(keysOf(member.signature).flatMap((key) => [key, member.id]));
    }
    this.#hold(member);
    for (this.#rangesOwed += RANGES / this.sweepLength; this.#rangesOwed >= 1; this.#rangesOwed--) {
      this.#sweep();
    }
  }

  remove({ id, signature }: Omit<StoredMember, "clusterId">): void {
    for (const key of keysOf(signature)) {
      const waiting = this.#rangeOf(key);
      const at = waiting.findIndex((value, at) => at % 2 === 0 && value === key && waiting[at + 1] === id);
      if (at >= 0) this.#take(waiting, at, 2);
      removeKey(this.db, key, id);
    }
  }

  /** Writes all that is waiting. */
  flush(): void {
    for (const waiting of this.#waiting) this.#write(this.#take(waiting));
    writeMeta(this.db, WRITTEN_THROUGH, `${this.#newestId}`);
  }

  clustersLike(signature: Signature): number[] {
    return clustersLike(this.db, signature, (key) => {
      if (this.#tallies[key & TALLY_MASK] === 0) return [];
      const waiting = this.#rangeOf(key), ids: number[] = [];
      for (let at = waiting.indexOf(key); at >= 0; at = waiting.indexOf(key, at + 1)) {
        if (at % 2 === 0) ids.push(waiting[at + 1]!);
      }
      return ids.slice(-POSTS_PER_KEY);
    });
  }

  #rangeOf(key: number): number[] {
    return this.#waiting[key >>> KEY_BITS - RANGE_BITS]!;
  }

  #hold({ id, signature }: Omit<StoredMember, "clusterId">): void {
    for (const key of keysOf(signature)) {
      this.#rangeOf(key).push(key, id);
      this.#tallies[key & TALLY_MASK]!++;
    }
    this.#newestId = id;
  }

  #take(waiting: number[], from = 0, count = waiting.length): number[] {
    const taken = waiting.splice(from, count);
    for (let at = 0; at < taken.length; at += 2) this.#tallies[taken[at]! & TALLY_MASK]!--;
    return taken;
  }

  #sweep(): void {
    this.#write(this.#take(this.#waiting[this.#nextRange]!));
    this.#nextRange = (this.#nextRange + 1) % RANGES;
    if (this.#nextRange > 0) return;
    writeMeta(this.db, WRITTEN_THROUGH, `${this.#newestIdAtSweep}`);
    this.#newestIdAtSweep = this.#newestId;
  }

  #write(entries: number[]): void {
    let at = 0;
    for (; at + 2 * ROWS_AT_ONCE <= entries.length; at += 2 * ROWS_AT_ONCE) {
      this.db.run(ADD_SEVERAL, ...entries.slice(at, at + 2 * ROWS_AT_ONCE));
    }
    for (; at < entries.length; at += 2) addKey(this.db, entries[at]!, entries[at + 1]!);
  }
}

/** The clusters of the posts that share the most keys with a claim, where a rare key counts for more. */
export function clustersLike(
  db: Database,
  signature: Signature,
  alsoWaiting: (key: number) => number[] = () => [],
): number[] {
  const keys = keysOf(signature);
  const found = keys.map(alsoWaiting);
  const padded = Array.from({ length: MOST_KEYS }, (_, at) => keys[at] ?? -1);
  for (const find of db.value<string>(FIND, ...padded)?.split(",").map(Number) ?? []) {
    found[find % MOST_KEYS]!.push(Math.floor(find / MOST_KEYS));
  }
  const scores = new Map<number, number>();
  found.forEach((ids, at) => {
    const weight = at === 0 ? MOST_KEYS : 1 / Math.sqrt(ids.length);
    for (const id of ids) scores.set(id, (scores.get(id) ?? 0) + weight);
  });
  return [...scores].filter(([, score]) => score > 0.5).sort(([, one], [, other]) => other - one)
    .slice(0, MOST_CANDIDATES)
    .flatMap(([id]) => readMember(db, id) ?? [])
    .filter((member) =>
      compareSignatures(signature, member.signature, UNWEIGHTED).similarity >= LEAST_LIKENESS
    )
    .map(({ clusterId }) => clusterId);
}

/** Links are written at once, since a search reads them from another thread. */
export function addLinks(db: Database, postId: number, links: string[]): void {
  for (const link of links) addKey(db, keyOfLink(link), postId);
}

export function removeLinks(db: Database, postId: number, links: string[]): void {
  for (const link of links) removeKey(db, keyOfLink(link), postId);
}

/** The clusters of the latest posts with a link, those with the most such posts first. */
export function clustersWithLink(db: Database, link: string, amongLatest: number): number[] {
  return db.column(
    `SELECT cluster_id FROM drift_posts
     WHERE id IN (SELECT post_id FROM drift_keys WHERE key = ?1 ORDER BY post_id DESC LIMIT ?3) AND instr(features, ?2)
     GROUP BY cluster_id ORDER BY count(*) DESC, cluster_id`,
    keyOfLink(link),
    `"${link}"`,
    amongLatest,
  );
}

function addKey(db: Database, key: number, postId: number): void {
  db.run("INSERT OR IGNORE INTO drift_keys (key, post_id) VALUES (?, ?)", key, postId);
}

function removeKey(db: Database, key: number, postId: number): void {
  db.run("DELETE FROM drift_keys WHERE key = ? AND post_id = ?", key, postId);
}
