/** The index on disk that finds a claim, or a link, among all the stored posts. */
import { compareSignatures, UNWEIGHTED } from "@/lib/drift/claims/compare.ts";
import { KEY_BITS, keyOfLink, keysOf, MOST_SOUGHT_KEYS, soughtKeysOf } from "@/lib/drift/claims/keys.ts";
import type { Signature } from "@/lib/drift/claims/signature.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";
import { FILTER_CAPACITY, KeyFilter } from "./key_filter.ts";
import { membersAfter, readMember, type StoredMember } from "./members.ts";

const RANGES = 1024;
const KEYS_PER_RANGE = 2 ** KEY_BITS / RANGES;
/** A stock phrase is a key of many claims. Only its latest are read. */
const POSTS_PER_KEY = 8;
const MOST_CANDIDATES = 4;
/** Below this, sharing a key was chance, and the cluster is not worth loading. */
const LEAST_LIKENESS = 0.2;
const WRITTEN_THROUGH = "drift_keys_through";
const ROWS_AT_ONCE = 16;

/** Most keys have no post, and a statement costs more than a search, so one statement tries them all. */
const KEYS_IN_USE = Array.from(
  { length: MOST_SOUGHT_KEYS },
  (_, others) =>
    `SELECT column1 FROM (VALUES (?)${
      ", (?)".repeat(others)
    }) WHERE (SELECT 1 FROM drift_keys WHERE key = column1)`,
);
const LATEST_WITH_KEY =
  `SELECT post_id FROM drift_keys WHERE key = ? ORDER BY post_id DESC LIMIT ${POSTS_PER_KEY}`;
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
  /** For each range, its keys whether waiting or written. They spare most searches up to a million posts or so. */
  readonly #filters: KeyFilter[] = Array.from({ length: RANGES }, () => new KeyFilter());
  #nextRange = 0;
  #rangesOwed = 0;
  #newestId: number;
  #newestIdAtSweep: number;

  /** One sweep takes `sweepLength` new members. */
  constructor(readonly db: Database, readonly sweepLength: number) {
    this.#newestId = writtenThrough(db);
    const members = membersAfter(db, this.#newestId);
    for (const member of members) this.#hold(member);
    // Each start begins the sweep anew, so with frequent restarts none would ever end.
    if (members.length > 2 * sweepLength) this.flush();
    this.#newestIdAtSweep = this.#newestId;
  }

  add(member: Omit<StoredMember, "clusterId">): void {
    // An older post would not be found again after a crash.
    if (member.id <= this.#newestId) {
      for (const key of keysOf(member.signature)) {
        this.#filters[rangeOf(key)]!.add(key);
        addKey(this.db, key, member.id);
      }
      return;
    }
    this.#hold(member);
    for (this.#rangesOwed += RANGES / this.sweepLength; this.#rangesOwed >= 1; this.#rangesOwed--) {
      this.#sweep();
    }
  }

  remove({ id, signature }: Omit<StoredMember, "clusterId">): void {
    for (const key of keysOf(signature)) {
      const waiting = this.#waiting[rangeOf(key)]!;
      const at = placesOf(key, waiting).find((at) => waiting[at + 1] === id);
      if (at !== undefined) waiting.splice(at, 2);
      removeKey(this.db, key, id);
    }
  }

  /** Writes all that is waiting. */
  flush(): void {
    for (const waiting of this.#waiting) this.#write(waiting.splice(0));
    writeMeta(this.db, WRITTEN_THROUGH, `${this.#newestId}`);
  }

  clustersLike(signature: Signature): number[] {
    return clustersLike(this.db, signature, {
      mayExist: (key) => this.#filters[rangeOf(key)]!.mayHold(key),
      waitingWith: (key) => {
        const waiting = this.#waiting[rangeOf(key)]!;
        return placesOf(key, waiting).map((at) => waiting[at + 1]!);
      },
    });
  }

  #hold({ id, signature }: Omit<StoredMember, "clusterId">): void {
    for (const key of keysOf(signature)) {
      this.#waiting[rangeOf(key)]!.push(key, id);
      this.#filters[rangeOf(key)]!.add(key);
    }
    this.#newestId = id;
  }

  #sweep(): void {
    const range = this.#nextRange, filter = this.#filters[range]!;
    this.#write(this.#waiting[range]!.splice(0));
    if (filter.isWorn) filter.refill(keysIn(this.db, range));
    this.#nextRange = (range + 1) % RANGES;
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
  { mayExist = () => true, waitingWith = () => [] }: {
    mayExist?(key: number): boolean;
    waitingWith?(key: number): number[];
  } = {},
): number[] {
  const keys = soughtKeysOf(signature), possible = keys.filter(mayExist);
  if (possible.length === 0) return [];
  const inUse = db.column<number>(KEYS_IN_USE[possible.length - 1]!, ...possible);
  const scores = new Map<number, number>();
  for (const key of possible) {
    const found = waitingWith(key);
    if (inUse.includes(key)) found.push(...db.column<number>(LATEST_WITH_KEY, key));
    if (found.length === 0) continue;
    // After a restart some wait that are written too. Neither that nor the sweep's progress may change the answer.
    const ids = [...new Set(found)].sort((one, other) => other - one).slice(0, POSTS_PER_KEY);
    const weight = key === keys[0] ? MOST_SOUGHT_KEYS : 1 / Math.sqrt(ids.length);
    for (const id of ids) scores.set(id, (scores.get(id) ?? 0) + weight);
  }
  return [...scores].sort(([, one], [, other]) => other - one)
    .slice(0, MOST_CANDIDATES)
    .flatMap(([id]) => readMember(db, id) ?? [])
    .filter((member) =>
      compareSignatures(signature, member.signature, UNWEIGHTED).similarity >= LEAST_LIKENESS
    )
    .map(({ clusterId }) => clusterId);
}

/** How many of the newest members `clustersLike` may miss, unless it is told which keys are waiting. */
export function countUnwritten(db: Database): number {
  return db.value<number>(
    "SELECT count(*) FROM drift_posts NOT INDEXED WHERE id > ? AND is_member",
    writtenThrough(db),
  ) ?? 0;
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

function writtenThrough(db: Database): number {
  return Number(readMeta(db, WRITTEN_THROUGH) ?? 0);
}

function rangeOf(key: number): number {
  return Math.floor(key / KEYS_PER_RANGE);
}

function placesOf(key: number, waiting: number[]): number[] {
  const places: number[] = [];
  for (let at = waiting.indexOf(key); at >= 0; at = waiting.indexOf(key, at + 1)) {
    if (at % 2 === 0) places.push(at);
  }
  return places;
}

/** `undefined` if they are more than a filter holds. They come in one row, since a row costs more than a search. */
function keysIn(db: Database, range: number): number[] | undefined {
  const list = db.value<string>(
    `SELECT json_group_array(key) FROM (SELECT key FROM drift_keys WHERE key >= ? AND key < ? LIMIT ${FILTER_CAPACITY})
     HAVING count(*) < ${FILTER_CAPACITY}`,
    range * KEYS_PER_RANGE,
    (range + 1) * KEYS_PER_RANGE,
  );
  return list === undefined ? undefined : JSON.parse(list);
}

function addKey(db: Database, key: number, postId: number): void {
  db.run("INSERT OR IGNORE INTO drift_keys (key, post_id) VALUES (?, ?)", key, postId);
}

function removeKey(db: Database, key: number, postId: number): void {
  db.run("DELETE FROM drift_keys WHERE key = ? AND post_id = ?", key, postId);
}
