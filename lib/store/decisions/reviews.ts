/** Subjects whose verdict the passing of time will change, whether it is published or withheld. */
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const TABLES = ["subjects", "withheld"];

export function nextReviewAt(db: Database): number {
  return Math.min(
    ...TABLES.map((table) =>
      db.value<number>(`SELECT min(review_at) FROM ${table} WHERE review_at IS NOT NULL`) ?? Infinity
    ),
  );
}

export function takeReviews(db: Database, now: number, limit: number): SubjectKey[] {
  return TABLES.flatMap((table) =>
    db.all<SubjectKey>(
      `UPDATE ${table} SET review_at = NULL
       WHERE id IN (SELECT id FROM ${table} WHERE review_at <= ? LIMIT ?) RETURNING labeler, subject`,
      now,
      limit,
    )
  );
}
