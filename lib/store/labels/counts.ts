/** How many labels were issued in each minute, for the charts. */
import { MINUTE } from "@/lib/base/clock.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export function countLabel(db: Database, labeler: string, val: string, now: number): void {
  db.run(
    "INSERT INTO label_counts VALUES (?, ?, ?, 1) ON CONFLICT DO UPDATE SET count = count + 1",
    labeler,
    Math.floor(now / MINUTE),
    val,
  );
}

export function firstLabelAt(db: Database, labeler: string): number | undefined {
  return db.value<number>(`SELECT min(minute) * ${MINUTE} FROM label_counts WHERE labeler = ?`, labeler);
}

export function labelCountsSince(
  db: Database,
  labeler: string,
  start: number,
  binMs: number,
): { bin: number; val: string; count: number }[] {
  return db.all(
    "SELECT CAST((minute - ?2) / ?3 AS INTEGER) AS bin, val, sum(count) AS count FROM label_counts WHERE labeler = ?1 AND minute >= ?2 GROUP BY 1, 2",
    labeler,
    start / MINUTE,
    binMs / MINUTE,
  );
}
