/** Classifier results, kept by a hash of the text so that a rescore never asks again. */
import { backoff, HOUR, SECOND } from "@/lib/base/clock.ts";
import type { Classification } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { ClassifierResult } from "@/lib/protocol/lookups/classifier.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { SubjectKey } from "./due.ts";

export function readClassification(db: Database, textHash: string): Classification | undefined {
  const row = db.get<Classification>(
    "SELECT label, score FROM classifications WHERE text_hash = ? AND label IS NOT NULL",
    textHash,
  );
  return row && { ...row };
}

/** Keeps a result that was obtained elsewhere, unless the text is already known. */
export function adoptClassification(db: Database, textHash: string, { label, score }: Classification): void {
  db.run(
    "INSERT OR IGNORE INTO classifications (text_hash, label, score) VALUES (?, ?, ?)",
    textHash,
    label,
    score,
  );
}

/** Says which text a subject is waiting on, if any. A text that nobody waits on leaves the queue. */
export function setClassificationWait(
  db: Database,
  { labeler, subject }: SubjectKey,
  textHash: string | undefined,
): void {
  const where = "WHERE labeler = ? AND subject = ?";
  const before = db.value<string>(`SELECT text_hash FROM classification_waits ${where}`, labeler, subject);
  if (before === textHash) return;
  db.run(`DELETE FROM classification_waits ${where}`, labeler, subject);
  if (before && waitingSubjects(db, before).length === 0) {
    db.run("DELETE FROM classifications WHERE text_hash = ? AND label IS NULL", before);
  }
  if (!textHash) return;
  db.run(
    "INSERT INTO classification_waits (labeler, subject, text_hash) VALUES (?, ?, ?)",
    labeler,
    subject,
    textHash,
  );
  // A time long past that is the account's number of waiting texts, so that accounts take turns.
  db.run(
    `INSERT OR IGNORE INTO classifications (text_hash, due_at) SELECT ?1, count(*) FROM
       (SELECT 1 FROM classification_waits WHERE labeler = ?2 AND subject > ?3 || '/' AND subject < ?3 || '0' LIMIT 100)`,
    textHash,
    labeler,
    `at://${splitUri(subject).did}`,
  );
}

export function waitingSubjects(db: Database, textHash: string): SubjectKey[] {
  return db.all("SELECT labeler, subject FROM classification_waits WHERE text_hash = ?", textHash);
}

export function countUnclassified(db: Database): number {
  return db.value<number>("SELECT count(*) FROM classifications WHERE due_at IS NOT NULL") ?? 0;
}

export function dueClassifications(db: Database, now: number, limit: number): string[] {
  return db.column(
    "SELECT text_hash FROM classifications WHERE due_at <= ? ORDER BY due_at LIMIT ?",
    now,
    limit,
  );
}

export function storeClassifierResult(db: Database, result: ClassifierResult, now: number): void {
  const { textHash } = result;
  if ("label" in result) {
    const sql = "UPDATE classifications SET label = ?, score = ?, due_at = NULL WHERE text_hash = ?";
    return void db.run(sql, result.label, result.score, textHash);
  }
  const failures = 1 +
    (db.value<number>("SELECT failures FROM classifications WHERE text_hash = ?", textHash) ?? 0);
  const dueAt = result.retryAt ?? now + backoff(failures, SECOND, 6 * HOUR);
  db.run(
    "UPDATE classifications SET failures = ?, due_at = ? WHERE text_hash = ?",
    failures,
    dueAt,
    textHash,
  );
}
