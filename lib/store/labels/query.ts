/** `queryLabels`: the newest row for each source, URI and value, in `seq` order. */
import type { LoggedLabel } from "@/lib/protocol/labels/label.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { headSeq, labelsAt } from "./log.ts";

export interface LabelQuery {
  /** Exact URIs, or patterns in which `*` stands for any text. None means all. */
  patterns: string[];
  /** None means all. */
  sources: string[];
  cursor: number;
  limit: number;
}

export interface LabelPage {
  labels: LoggedLabel[];
  /** Absent when there is nothing more. */
  cursor?: number;
}

export interface QueryBounds {
  /** A prefix with more labels than this is cheaper to find by reading the log in order. */
  narrow: number;
  /** The most rows of the log that one request reads in order. */
  scan: number;
  /** The most index entries that one request reads to fill a page for its prefixes. */
  index?: number;
}

interface Candidate {
  seq: number;
  uri: string;
  src: string;
}

const BOUNDS: QueryBounds = { narrow: 1000, scan: 20_000 };
const MOST_INDEX_ENTRIES = 200_000;
/** More patterns than this share the bound on rows, since each row is tried against every one. */
const PATTERNS_AT_FULL_SCAN = 10;
const SCAN_STEP = 500;
const IN_PREFIX =
  "FROM labels INDEXED BY newest_labels_by_uri WHERE newest AND uri >= ?1 AND uri < ?1 || x'ff'";

export function queryLabels(db: Database, query: LabelQuery, bounds: QueryBounds = BOUNDS): LabelPage {
  return db.snapshot(() => {
    const wanted = ({ seq, src }: Candidate): boolean =>
      seq > query.cursor && (query.sources.length === 0 || query.sources.includes(src));
    const found: Candidate[] = [];
    const broad: string[] = [];
    let narrowLeft = Math.max(bounds.narrow, bounds.scan);
    for (const pattern of withoutCovered(query.patterns)) {
      const candidates = narrowMatches(db, pattern, Math.min(bounds.narrow, narrowLeft));
      narrowLeft = Math.max(0, narrowLeft - candidates.read);
      if (candidates.all) found.push(...candidates.all.filter(wanted));
      else broad.push(pattern);
    }

    let completeTo = Infinity;
    if (broad.length > 0 && hasAnySource(db, query.sources)) {
      const matchers = broad.map(matcher);
      const budget = Math.ceil(bounds.scan / Math.max(1, broad.length / PATTERNS_AT_FULL_SCAN));
      const scan = scanLog(db, query, budget, (row) => wanted(row) && matchers.some((m) => m(row.uri)));
      found.push(...scan.found);
      // Clients that never page must still get a full page for a prefix, as long as that has a bounded cost.
      if (
        scan.stoppedAt !== undefined && broad.every(isPrefix) &&
        areFewerThan(db, broad, bounds.index ?? MOST_INDEX_ENTRIES)
      ) {
        found.push(...broad.flatMap((pattern) => firstInPrefix(db, pattern, query)));
      } else completeTo = scan.stoppedAt ?? Infinity;
    }

    const seqs = [...new Set(found.map(({ seq }) => seq))]
      .filter((seq) => seq <= completeTo).sort((a, b) => a - b).slice(0, query.limit);
    const isShort = seqs.length < query.limit && completeTo !== Infinity;
    return { labels: labelsAt(db, seqs), cursor: isShort ? completeTo : seqs.at(-1) };
  });
}

/** Drops each pattern whose matches a shorter prefix has anyway. */
function withoutCovered(patterns: string[]): string[] {
  const distinct = [...new Set(patterns.length > 0 ? patterns : ["*"])];
  const prefixes = distinct.filter(isPrefix).map((pattern) => pattern.slice(0, -1));
  return distinct.filter((pattern) =>
    !prefixes.some((prefix) => pattern !== `${prefix}*` && pattern.startsWith(prefix))
  );
}

/** Every match, from the index, unless the text before the first `*` leaves too many to check. */
function narrowMatches(db: Database, pattern: string, most: number): { all?: Candidate[]; read: number } {
  const [prefix = "", ...rest] = pattern.split("*");
  if (rest.length === 0) {
    return { all: db.all("SELECT seq, uri, src FROM labels WHERE newest AND uri = ?", pattern), read: 0 };
  }
  const read = countInPrefix(db, prefix, most + 1);
  if (read > most) return { read };
  const matches = matcher(pattern);
  return {
    all: db.all<Candidate>(`SELECT seq, uri, src ${IN_PREFIX}`, prefix).filter(({ uri }) => matches(uri)),
    read,
  };
}

function countInPrefix(db: Database, prefix: string, most: number): number {
  return db.value<number>(`SELECT count(*) FROM (SELECT 1 ${IN_PREFIX} LIMIT ?2)`, prefix, most) ?? 0;
}

function areFewerThan(db: Database, patterns: string[], most: number): boolean {
  let left = most;
  return patterns.every((pattern) => (left -= countInPrefix(db, pattern.slice(0, -1), left)) > 0);
}

/** The sources in each log, as far as it has been read. There are one or two, and no index has them first. */
const sourcesSeen = new WeakMap<Database, { upTo: number; sources: Set<string> }>();

function hasAnySource(db: Database, sources: string[]): boolean {
  if (sources.length === 0) return true;
  const seen = sourcesSeen.getOrInsertComputed(db, () => ({ upTo: 0, sources: new Set() }));
  if (sources.some((src) => seen.sources.has(src))) return true;
  for (const src of db.column<string>("SELECT DISTINCT src FROM labels WHERE seq > ?", seen.upTo)) {
    seen.sources.add(src);
  }
  seen.upTo = headSeq(db);
  return sources.some((src) => seen.sources.has(src));
}

/** Reads the log in order until the page is full. `stoppedAt` is set if the budget ran out first. */
function scanLog(
  db: Database,
  query: LabelQuery,
  budget: number,
  accepts: (row: Candidate) => boolean,
): { found: Candidate[]; stoppedAt?: number } {
  const found: Candidate[] = [];
  let position = query.cursor;
  for (let read = 0; found.length < query.limit;) {
    if (read >= budget && position < headSeq(db)) return { found, stoppedAt: position };
    const rows = db.all<Candidate & { newest: number }>(
      "SELECT seq, uri, src, newest FROM labels WHERE seq > ? ORDER BY seq LIMIT ?",
      position,
      Math.min(budget, read === 0 ? query.limit : SCAN_STEP),
    );
    if (rows.length === 0) break;
    found.push(...rows.filter((row) => row.newest && accepts(row)));
    position = rows.at(-1)?.seq ?? position;
    read += rows.length;
  }
  return { found };
}

function firstInPrefix(db: Database, pattern: string, { cursor, sources, limit }: LabelQuery): Candidate[] {
  return db.all(
    `SELECT seq, uri, src ${IN_PREFIX} AND seq > ?2
       AND (?3 = '[]' OR src IN (SELECT value FROM json_each(?3))) ORDER BY seq LIMIT ?4`,
    pattern.slice(0, -1),
    cursor,
    JSON.stringify(sources),
    limit,
  );
}

function isPrefix(pattern: string): boolean {
  return pattern.indexOf("*") === pattern.length - 1;
}

/** Matches without backtracking, however many stars the pattern has. */
function matcher(pattern: string): (uri: string) => boolean {
  const [first = "", ...rest] = pattern.split("*");
  const last = rest.pop() ?? "";
  const middle = rest.filter(Boolean);
  return (uri) => {
    if (!uri.startsWith(first)) return false;
    let position = first.length;
    for (const part of middle) {
      const at = uri.indexOf(part, position);
      if (at < 0) return false;
      position = at + part.length;
    }
    return uri.length - last.length >= position && uri.endsWith(last);
  };
}
