/** Public lists and counts of subjects. */
import { DAY, HOUR } from "@/lib/base/clock.ts";
import { fold } from "@/lib/base/text/clean.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import type { Database, SqlValue } from "@/lib/store/sqlite/database.ts";
import { type Subject, subjectFromRow, type SubjectRow } from "./subjects.ts";
import { countUnpublished } from "./withheld.ts";

export interface ListFilter {
  tier?: string;
  search?: string;
  classifiedOnly?: boolean;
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

/** The most recently judged first. */
export function listSubjects(
  db: Database,
  labeler: Labeler,
  filter: ListFilter,
): { items: Subject[]; total: number } {
  const conditions = [LISTED];
  const values: SqlValue[] = [labeler.name];
  if (filter.tier) {
    conditions.push("tier = ?");
    values.push(filter.tier);
  }
  const isWholeDid = /^did:plc:[a-z2-7]{24}$/.test(filter.search ?? "");
  if (filter.search && isWholeDid) {
    conditions.push("did = ?");
    values.push(filter.search);
  } else if (filter.search) {
    conditions.push(
      "(instr(search_text, ?) > 0 OR id IN (SELECT id FROM accounts CROSS JOIN subjects INDEXED BY subjects_by_did USING (did) WHERE instr(handle, ?) > 0))",
    );
    values.push(fold(filter.search), fold(filter.search));
  }
  if (filter.classifiedOnly) conditions.push("hf_label IS NOT NULL");
  const index = !filter.search
    ? ""
    : isWholeDid
    ? "INDEXED BY subjects_by_did"
    : "INDEXED BY subjects_by_time";
  const from = `FROM subjects ${index} WHERE ${conditions.join(" AND ")}`;
  return db.snapshot(() => {
    const items = db.all<SubjectRow>(
      `SELECT * FROM subjects WHERE id IN (SELECT id ${from} ORDER BY labeled_at DESC, id DESC LIMIT ? OFFSET ?)
       ORDER BY labeled_at DESC, id DESC`,
      ...values,
      filter.limit,
      filter.offset,
    ).map(subjectFromRow);
    if (!filter.search) return { items, total: countListed(db, labeler, filter) };
    const isAll = filter.offset === 0 && items.length < filter.limit;
    return {
      items,
      total: isAll ? items.length : db.value<number>(`SELECT count(*) ${from}`, ...values) ?? 0,
    };
  });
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
