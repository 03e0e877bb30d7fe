/** Public lists and counts of subjects. */
import { DAY, HOUR } from "@/lib/base/clock.ts";
import { parseOr } from "@/lib/base/json.ts";
import type { Labeler, Verdict } from "@/lib/labelers/contract/labeler.ts";
import { HAS_PROOF } from "@/lib/store/facts/site_claims.ts";
import { findMatches } from "@/lib/store/search/search.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { unpack } from "@/lib/store/sqlite/packed.ts";
import { type Subject, subjectFromRow, type SubjectRow } from "./subjects.ts";
import { countUnpublished } from "./withheld.ts";

export interface ListFilter {
  tier?: string;
  search?: string;
  /** A search then gives its best matches first, not its newest, and a proved one before its copy. */
  isBestFirst?: boolean;
  classifiedOnly?: boolean;
  provedOnly?: boolean;
  limit: number;
  offset: number;
}

export interface Stats {
  total: number;
  byTier: Record<string, number>;
  last24h: number;
  last7d: number;
  hfCoverage: { classified: number; pending: number; total: number };
}

const LISTED = "labeler = ? AND hidden = 0 AND unlisted = 0";

export interface Listing {
  items: (Subject & { handle: string | null })[];
  total: number;
  /** False where a search had too many candidates to read them all, so that there may be more than `total`. */
  isWhole: boolean;
}

type Page = Omit<Listing, "items"> & { ids: number[] };

const SHOWN = `subjects.*, ${HAS_PROOF} AS has_proof`;

type ShownRow = SubjectRow & { has_proof: number };

function shownSubject(row: ShownRow): Subject {
  return subjectFromRow({ ...row, proof: row.has_proof ? row.proof : null });
}

/** The most recently judged first. */
export function listSubjects(db: Database, labeler: Labeler, filter: ListFilter): Listing {
  return db.snapshot(() => {
    const pageOf = filter.search ? pageOfMatches : filter.provedOnly ? pageOfProved : pageOfAll;
    const { ids, ...counts } = pageOf(db, labeler, filter);
    const rows = db.all<ShownRow & { handle: string | null }>(
      `SELECT ${SHOWN}, handle FROM json_each(?) AS page CROSS JOIN subjects ON subjects.id = page.value
       LEFT JOIN accounts USING (did) ORDER BY page.key`,
      JSON.stringify(ids),
    );
    return { items: rows.map((row) => ({ ...shownSubject(row), handle: row.handle })), ...counts };
  });
}

function pageOfMatches(db: Database, labeler: Labeler, filter: ListFilter): Page {
  const { search = "", tier, classifiedOnly, provedOnly, isBestFirst, offset, limit } = filter;
  const { matches, isWhole } = findMatches(db, labeler, search, { isRanked: isBestFirst === true });
  const kept = matches.filter((match) =>
    (!tier || match.tier === tier) && (!classifiedOnly || match.isClassified) &&
    (!provedOnly || match.isProved)
  )
    .sort((a, b) =>
      (isBestFirst && (b.fit - a.fit || Number(b.isProved) - Number(a.isProved))) ||
      b.labeledAt - a.labeledAt || b.id - a.id
    );
  return { ids: kept.slice(offset, offset + limit).map(({ id }) => id), total: kept.length, isWhole };
}

function pageOfProved(db: Database, { name }: Labeler, filter: ListFilter): Page {
  const from = `FROM subjects INDEXED BY subjects_proved WHERE ${LISTED} AND tier = coalesce(?, tier)
    AND ${HAS_PROOF} ${filter.classifiedOnly ? "AND hf_label IS NOT NULL" : ""}`;
  const values = [name, filter.tier ?? null];
  return {
    ids: db.column(
      `SELECT id ${from} ORDER BY labeled_at DESC, id DESC LIMIT ? OFFSET ?`,
      ...values,
      filter.limit,
      filter.offset,
    ),
    total: db.value(`SELECT count(*) ${from}`, ...values) ?? 0,
    isWhole: true,
  };
}

/** The running counts tell in which hour the page starts, so an offset steps over no rows but that hour's. */
function pageOfAll(db: Database, labeler: Labeler, filter: ListFilter): Page {
  const { tier, classifiedOnly = false, offset, limit } = filter;
  const total = countListed(db, labeler, filter);
  if (offset >= total) return { ids: [], total, isWhole: true };
  const start = offset === 0 ? undefined : db.get<{ hour: number; newer: number }>(
    `SELECT hour, upTo - own AS newer FROM (
       SELECT hour, sum(count) AS own, sum(sum(count)) OVER (ORDER BY hour DESC) AS upTo FROM listed_counts
       WHERE labeler = ? AND tier = coalesce(?, tier) AND classified >= ? GROUP BY hour
     ) WHERE upTo > ? ORDER BY hour DESC LIMIT 1`,
    labeler.name,
    tier ?? null,
    Number(classifiedOnly),
    offset,
  );
  const ids = db.column<number>(
    `SELECT id FROM subjects WHERE ${LISTED} AND labeled_at < ? ${tier ? "AND tier = ?" : ""}
     ${classifiedOnly ? "AND hf_label IS NOT NULL" : ""} ORDER BY labeled_at DESC, id DESC LIMIT ? OFFSET ?`,
    labeler.name,
    start ? (start.hour + 1) * HOUR : Number.MAX_SAFE_INTEGER,
    ...tier ? [tier] : [],
    limit,
    offset - (start?.newer ?? 0),
  );
  return { ids, total, isWhole: true };
}

/** The scores of the newest listed subjects. Many are alike, and each kind is read once. */
export function newestScores(
  db: Database,
  { name }: Labeler,
  limit: number,
): (Pick<Verdict, "tier" | "score" | "breakdown"> & { count: number })[] {
  return db.all<Pick<SubjectRow, "tier" | "score" | "breakdown"> & { count: number }>(
    `SELECT *, count(*) AS count FROM (
       SELECT tier, score, breakdown FROM subjects WHERE ${LISTED} ORDER BY labeled_at DESC, id DESC LIMIT ?
     ) GROUP BY tier, score, breakdown`,
    name,
    limit,
  ).map((row) => ({ ...row, breakdown: parseOr(unpack(row.breakdown), {}) }));
}

/** An account's newest listed subjects, and how many it has, counted up to `mostCounted`. */
export function listOfAccount(
  db: Database,
  { name }: Labeler,
  did: string,
  { limit, mostCounted }: { limit: number; mostCounted: number },
): { items: Subject[]; total: number } {
  const from = `FROM subjects INDEXED BY subjects_by_did WHERE did = ? AND ${LISTED}`;
  return {
    items: db.all<ShownRow>(`SELECT ${SHOWN} ${from} ORDER BY id DESC LIMIT ?`, did, name, limit).map(
      shownSubject,
    ),
    total: db.value(`SELECT count(*) FROM (SELECT 1 ${from} LIMIT ?)`, did, name, mostCounted) ?? 0,
  };
}

function countListed(
  db: Database,
  labeler: Labeler,
  filter: { tier?: string; classifiedOnly?: boolean; fromHour?: number },
): number {
  return db.value<number>(
    "SELECT sum(count) FROM listed_counts WHERE labeler = ?1 AND hour >= ?2 AND tier = coalesce(?3, tier) AND classified >= ?4",
    labeler.name,
    filter.fromHour ?? 0,
    filter.tier ?? null,
    Number(filter.classifiedOnly ?? false),
  ) ?? 0;
}

/** Whole hours come from the running counts, and only the first, partial one from the subjects. */
function countSince(db: Database, labeler: Labeler, since: number): number {
  const fromHour = Math.floor(since / HOUR) + 1;
  const sql = `SELECT count(*) FROM subjects WHERE ${LISTED} AND labeled_at > ? AND labeled_at < ?`;
  return countListed(db, labeler, { fromHour }) +
    (db.value<number>(sql, labeler.name, since, fromHour * HOUR) ?? 0);
}

export function readStats(db: Database, labeler: Labeler, now: number): Stats {
  return db.snapshot(() => {
    const byTier = Object.fromEntries(
      labeler.tiers.map(({ value }) => [value, countListed(db, labeler, { tier: value })]),
    );
    const total = Object.values(byTier).reduce((sum, part) => sum + part, countUnpublished(db, labeler.name));
    const classified = countListed(db, labeler, { classifiedOnly: true });
    return {
      total,
      byTier,
      last24h: countSince(db, labeler, now - DAY),
      last7d: countSince(db, labeler, now - 7 * DAY),
      hfCoverage: { classified, pending: total - classified, total },
    };
  });
}
