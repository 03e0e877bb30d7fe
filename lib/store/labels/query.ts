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
}

interface Candidate {
  seq: number;
  uri: string;
  src: string;
}

const BOUNDS: QueryBounds = { narrow: 1000, scan: 20_000 };
const SCAN_STEP = 500;
const IN_PREFIX =
  "FROM labels INDEXED BY newest_labels_by_uri WHERE newest AND uri >= ?1 AND uri < ?1 || x'ff'";

export function queryLabels(db: Database, query: LabelQuery, bounds: QueryBounds = BOUNDS): LabelPage {
  return db.snapshot(() => {
    const wanted = ({ seq, src }: Candidate): boolean =>
      seq > query.cursor && (query.sources.length === 0 || query.sources.includes(src));
    const found: Candidate[] = [];
    const broad: string[] = [];
    for (const pattern of new Set(query.patterns.length > 0 ? query.patterns : ["*"])) {
      const candidates = narrowMatches(db, pattern, bounds.narrow);
      if (candidates) found.push(...candidates.filter(wanted));
      else broad.push(pattern);
    }

    let completeTo = Infinity;
    if (broad.length > 0) {
      const matchers = broad.map(matcher);
      const scan = scanLog(db, query, bounds.scan, (row) => wanted(row) && matchers.some((m) => m(row.uri)));
      found.push(...scan.found);
      if (scan.stoppedAt !== undefined) {
        // Clients that never page must still get a full page for a prefix; only an inner * may come up short.
        if (broad.every(isPrefix)) {
          found.push(...broad.flatMap((pattern) => firstInPrefix(db, pattern, query)));
        } else completeTo = scan.stoppedAt;
      }
    }

    const seqs = [...new Set(found.map(({ seq }) => seq))]
      .filter((seq) => seq <= completeTo).sort((a, b) => a - b).slice(0, query.limit);
    const isShort = seqs.length < query.limit && completeTo !== Infinity;
    return { labels: labelsAt(db, seqs), cursor: isShort ? completeTo : seqs.at(-1) };
  });
}

/** Every match, from the index; `undefined` if the text before the first `*` leaves too many to check. */
function narrowMatches(db: Database, pattern: string, most: number): Candidate[] | undefined {
  const [prefix = "", ...rest] = pattern.split("*");
  if (rest.length === 0) return db.all("SELECT seq, uri, src FROM labels WHERE newest AND uri = ?", pattern);
  const count = db.value<number>(`SELECT count(*) FROM (SELECT 1 ${IN_PREFIX} LIMIT ?2)`, prefix, most + 1) ??
    0;
  if (count > most) return undefined;
  const matches = matcher(pattern);
  return db.all<Candidate>(`SELECT seq, uri, src ${IN_PREFIX}`, prefix).filter(({ uri }) => matches(uri));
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
