/** Public lists and counts of subjects. */
import { DAY } from "@/lib/clock.ts";
import type { Labeler } from "@/lib/judge/labeler.ts";
import type { Database, SqlValue } from "@/lib/store/database.ts";
import { fold } from "@/lib/text/clean.ts";
import { type Subject, subjectFromRow, type SubjectRow } from "./subjects.ts";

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
  if (filter.search) {
    conditions.push("instr(search_text, ?) > 0");
    values.push(fold(filter.search));
  }
  if (filter.classifiedOnly) conditions.push("hf_label IS NOT NULL");
  const from = `FROM subjects WHERE ${conditions.join(" AND ")}`;
  return db.snapshot(() => ({
    items: db.all<SubjectRow>(
      `SELECT * ${from} ORDER BY labeled_at DESC, id DESC LIMIT ? OFFSET ?`,
      ...values,
      filter.limit,
      filter.offset,
    ).map(subjectFromRow),
    total: db.value<number>(`SELECT count(*) ${from}`, ...values) ?? 0,
  }));
}

export function readStats(db: Database, labeler: Labeler, now: number): Stats {
  const count = (condition: string, ...values: SqlValue[]): number =>
    db.value<number>(
      `SELECT count(*) FROM subjects WHERE ${LISTED} AND ${condition}`,
      labeler.name,
      ...values,
    ) ?? 0;
  return db.snapshot(() => {
    const byTier = Object.fromEntries(labeler.tiers.map(({ value }) => [value, count("tier = ?", value)]));
    const total = Object.values(byTier).reduce((sum, part) => sum + part, 0);
    const classified = count("hf_label IS NOT NULL");
    return {
      total,
      byTier,
      last24h: count("labeled_at > ?", now - DAY),
      last7d: count("labeled_at > ?", now - 7 * DAY),
      hfCoverage: { classified, pending: total - classified, total },
    };
  });
}
