/** What the gate counts: uses of each budget, and the subjects of a wave of changes. */
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export function countBudgetUses(db: Database, budget: string, since: number): number {
  return db.value<number>(
    "SELECT count(*) FROM budget_uses WHERE budget = ? AND used_at > ?",
    budget,
    since,
  ) ?? 0;
}

export function spendBudget(
  db: Database,
  budget: string,
  { now, since }: { now: number; since: number },
): void {
  db.run("DELETE FROM budget_uses WHERE budget = ? AND used_at <= ?", budget, since);
  db.run("INSERT INTO budget_uses (budget, used_at) VALUES (?, ?)", budget, now);
}

export function recordChange(db: Database, { labeler, subject }: SubjectKey, now: number): void {
  db.run("INSERT OR REPLACE INTO recent_changes VALUES (?, ?, ?)", labeler, subject, now);
}

export function forgetChangesUpTo(db: Database, labeler: string, time: number): void {
  db.run("DELETE FROM recent_changes WHERE labeler = ? AND changed_at <= ?", labeler, time);
}

/** Those whose change has gone out, or waits for the rest of its wave. */
export function subjectsInWave(db: Database, labeler: string): string[] {
  return db.column(
    `SELECT subject FROM recent_changes WHERE labeler = ?1
     UNION ALL SELECT subject FROM withheld WHERE state IN ('staged', 'cleared') AND labeler = ?1`,
    labeler,
  );
}

/** Labelled subjects that are about to be judged, in their turns, of those that were queued by the given steady time. */
export function labelledAndDue(
  db: Database,
  labeler: string,
  { markedBy, limit }: { markedBy: number; limit: number },
): string[] {
  return db.column(
    `SELECT subject FROM due INDEXED BY due_by_turn CROSS JOIN subjects USING (labeler, subject)
     WHERE awaits_pds = 0 AND failures = 0 AND labeler = ? AND marked_at <= ? ORDER BY turn LIMIT ?`,
    labeler,
    markedBy,
    limit,
  );
}

/** Labelled subjects whose account is about to be listed. */
export function labelledAndListing(
  db: Database,
  labeler: string,
  { now, limit }: { now: number; limit: number },
): string[] {
  return db.column(
    `SELECT subject FROM accounts INDEXED BY accounts_by_sync_due CROSS JOIN subjects INDEXED BY subjects_by_did USING (did)
     WHERE sync_due_at <= ? AND sync_failures = 0 AND labeler = ? LIMIT ?`,
    now,
    labeler,
    limit,
  );
}
