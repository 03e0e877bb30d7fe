import type { Clock } from "@/lib/base/clock.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** Why a subject was judged. Its receipt records this. */
export type Cause =
  | "record"
  | "backfill"
  | "record-deleted"
  | "lookalikes"
  | "account"
  | "account-deleted"
  | "pds"
  | "url"
  | "url-lost"
  | "classifier"
  | "recheck"
  | "time"
  | "rules"
  | "identity"
  | "import"
  | "reset"
  | "restore"
  | "override"
  | "release";

export interface SubjectKey {
  labeler: string;
  subject: string;
}

export interface DueSubject extends SubjectKey {
  cause: Cause;
}

/** A subject that keeps changing is still judged after this many settle windows. */
const MAX_WINDOWS = 4;

/** The durable queue of subjects to judge. */
export class DueQueue {
  constructor(readonly db: Database, readonly clock: Clock, readonly settleMs: number) {}

  /** Steady time starts anew in each run, so what an earlier run left gets a fresh window. */
  resume(): void {
    this.db.run(
      "UPDATE due SET marked_at = ?1, due_at = ?1 + ?2, awaits_pds = 0",
      this.clock.steady(),
      this.settleMs,
    );
  }

  /**
   * The first cause is kept, since later ones usually follow from it. A change to the subject's own record
   * replaces it, and so does a change of rules, which must meet the mass-change guard.
   */
  mark({ labeler, subject, cause }: DueSubject): void {
    this.db.run(
      `INSERT INTO due (labeler, subject, cause, marked_at, due_at) VALUES (?1, ?2, ?3, ?4, ?4 + ?5)
       ON CONFLICT DO UPDATE SET awaits_pds = 0, due_at = min(excluded.due_at, marked_at + ?5 * ${MAX_WINDOWS}),
         cause = CASE
           WHEN ?3 = 'record' OR ?3 LIKE '%-deleted' THEN ?3
           WHEN cause LIKE '%-deleted' THEN iif(?3 = 'backfill', ?3, cause)
           WHEN ?3 = 'rules' AND cause NOT IN ('import', 'release') THEN ?3
           ELSE cause END`,
      labeler,
      subject,
      cause,
      this.clock.steady(),
      this.settleMs,
    );
  }

  /** Subjects that have settled or, with `awaitingPds`, those whose wait for a look-up has run out. */
  take(limit: number, { awaitingPds }: { awaitingPds: boolean }): DueSubject[] {
    return this.db.all(
      "SELECT labeler, subject, cause FROM due WHERE awaits_pds = ? AND due_at <= ? ORDER BY due_at LIMIT ?",
      Number(awaitingPds),
      this.clock.steady(),
      limit,
    );
  }

  /** The steady time at which `take` next has something. */
  nextDueAt({ awaitingPds }: { awaitingPds: boolean }): number {
    return this.db.value("SELECT min(due_at) FROM due WHERE awaits_pds = ?", Number(awaitingPds)) ?? Infinity;
  }

  /** Whether subjects with this cause are still waiting, leaving out any that were put off after a failure. */
  hasWaiting(cause: Cause): boolean {
    const soon = this.clock.steady() + this.settleMs;
    return this.db.get(
      "SELECT 1 FROM due WHERE awaits_pds = 0 AND due_at <= ? AND cause = ? LIMIT 1",
      soon,
      cause,
    ) !== undefined;
  }

  awaitPds({ labeler, subject }: DueSubject, waitMs: number): void {
    this.db.run(
      "UPDATE due SET awaits_pds = 1, due_at = marked_at + ? WHERE labeler = ? AND subject = ?",
      waitMs,
      labeler,
      subject,
    );
  }

  postpone({ labeler, subject }: DueSubject, delayMs: number): void {
    this.db.run(
      "UPDATE due SET due_at = ? WHERE labeler = ? AND subject = ?",
      this.clock.steady() + delayMs,
      labeler,
      subject,
    );
  }

  remove({ labeler, subject }: DueSubject): void {
    this.db.run("DELETE FROM due WHERE labeler = ? AND subject = ?", labeler, subject);
  }
}

export function countDue(db: Database): number {
  return db.value<number>("SELECT count(*) FROM due") ?? 0;
}

export function countAwaitingLookup(db: Database): number {
  return db.value<number>("SELECT count(*) FROM due WHERE awaits_pds = 1") ?? 0;
}
