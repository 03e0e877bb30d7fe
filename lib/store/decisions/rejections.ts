/** The tiers that an operator has refused for a subject. They are kept apart from its records, and outlive them. */
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import { USED_URLS } from "@/lib/store/facts/url_checks.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface Rejection extends SubjectKey {
  tier: string;
  /** Why it was in quarantine. */
  reason: string;
}

export function rejectionsOf(db: Database, { labeler, subject }: SubjectKey): Rejection[] {
  return db.all("SELECT * FROM rejections WHERE subject = ? AND labeler = ?", subject, labeler);
}

export function allRejections(db: Database): Rejection[] {
  return db.all("SELECT * FROM rejections");
}

export function storeRejection(db: Database, { labeler, subject, tier, reason }: Rejection): void {
  db.run("INSERT OR REPLACE INTO rejections VALUES (?, ?, ?, ?)", labeler, subject, tier, reason);
}

export function removeAllRejections(db: Database): void {
  db.run("DELETE FROM rejections");
}

export function endRejections(
  db: Database,
  { labeler, subject }: SubjectKey,
  { except }: { except: string },
): void {
  db.run("DELETE FROM rejections WHERE subject = ? AND labeler = ? AND tier <> ?", subject, labeler, except);
}

/** One that counts as alive, though it is failing or a restore or a reset has asked for a new answer. */
export function hasUrlInDoubt(db: Database, subject: string): boolean {
  const sql = `SELECT 1 FROM ${USED_URLS}
    WHERE did = ? AND state <> 'failed' AND (failures > 0 OR (due_at = 0 AND checked_at NOT NULL))`;
  return db.get(sql, subject) !== undefined;
}
