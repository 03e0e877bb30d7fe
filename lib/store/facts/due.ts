import { backoff, type Clock, HOUR, MINUTE } from "@/lib/base/clock.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** Why a subject was judged. It explains a receipt, and decides nothing. */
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
  | "reference"
  | "proof"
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

export interface MarkOptions {
  keepsWindow?: boolean;
}

/** A subject that keeps changing is still judged after this many settle windows. */
const MAX_WINDOWS = 4;

const MOST_TURNS_KEPT = 20_000;

/** The durable queue of subjects to judge. Accounts take turns: each one's first subject goes before any second. */
export class DueQueue {
  readonly #turns = new Map<string, number>();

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
   * The first cause is kept, since later ones usually follow from it, unless the subject's own record changed. A
   * mark starts the settle window anew, unless it `keepsWindow`, as news does that is no sign of more to come.
   */
  mark({ labeler, subject, cause }: DueSubject, { keepsWindow = false }: MarkOptions = {}): void {
    const { did } = splitUri(subject);
    // One that is queued already keeps its turn.
    const turn = this.#turns.get(did) ?? 0;
    if (subject !== did) this.#turns.set(did, turn + 1);
    this.db.run(
      `INSERT INTO due (labeler, subject, cause, marked_at, due_at, turn) VALUES (?1, ?2, ?3, ?4, ?4 + ?5, ?6)
       ON CONFLICT DO UPDATE SET awaits_pds = 0, due_at = min(excluded.due_at, marked_at + ?5 * ${MAX_WINDOWS}),
         cause = iif(?7, ?3, cause) WHERE ?7 OR awaits_pds OR due_at > excluded.due_at
         OR (due_at < excluded.due_at AND NOT ?8)`,
      labeler,
      subject,
      cause,
      this.clock.steady(),
      this.settleMs,
      subject === did ? 0 : turn,
      Number(cause === "record" || cause.endsWith("-deleted")),
      Number(keepsWindow),
    );
  }

  /** Turns are counted afresh once the queue has run empty, or when there are too many accounts to remember. */
  forgetTurnsIfIdle(): void {
    if (
      this.#turns.size > MOST_TURNS_KEPT ||
      this.nextDueAt({ awaitingPds: false }) > this.clock.steady() + this.settleMs
    ) this.#turns.clear();
  }

  /** Subjects that have settled or, with `awaitingPds`, those whose wait for a look-up has run out. */
  take(limit: number, { awaitingPds }: { awaitingPds: boolean }): DueSubject[] {
    return this.db.all(
      `SELECT labeler, subject, cause FROM due INDEXED BY due_by_turn
       WHERE awaits_pds = ? AND due_at <= ? ORDER BY turn, due_at LIMIT ?`,
      Number(awaitingPds),
      this.clock.steady(),
      limit,
    );
  }

  /** The steady time at which `take` next has something. */
  nextDueAt({ awaitingPds }: { awaitingPds: boolean }): number {
    return this.db.value("SELECT min(due_at) FROM due WHERE awaits_pds = ?", Number(awaitingPds)) ?? Infinity;
  }

  awaitPds({ labeler, subject }: DueSubject, waitMs: number): void {
    this.db.run(
      "UPDATE due SET awaits_pds = 1, due_at = marked_at + ? WHERE labeler = ? AND subject = ?",
      waitMs,
      labeler,
      subject,
    );
  }

  /** Puts off a subject that could not be judged, for longer each time. Says whether this was its first failure. */
  postpone({ labeler, subject, cause }: DueSubject): boolean {
    const sql = "SELECT failures FROM due WHERE labeler = ? AND subject = ?";
    const failures = 1 + (this.db.value<number>(sql, labeler, subject) ?? 0);
    const now = this.clock.steady();
    this.db.run(
      "INSERT OR REPLACE INTO due (labeler, subject, cause, marked_at, due_at, failures) VALUES (?, ?, ?, ?, ?, ?)",
      labeler,
      subject,
      cause,
      now,
      now + backoff(failures, MINUTE, 6 * HOUR),
      failures,
    );
    return failures === 1;
  }

  remove({ labeler, subject }: SubjectKey): void {
    this.db.run("DELETE FROM due WHERE labeler = ? AND subject = ?", labeler, subject);
  }
}

export function countDue(db: Database): number {
  return db.value<number>("SELECT count(*) FROM due") ?? 0;
}

export function countAwaitingLookup(db: Database): number {
  return db.value<number>("SELECT count(*) FROM due WHERE awaits_pds = 1") ?? 0;
}
