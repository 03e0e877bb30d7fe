/** The published decision on each subject. Its tier is the one in force, which may be an operator's. */
import { parseOr } from "@/lib/base/json.ts";
import { fold } from "@/lib/base/text/clean.ts";
import type { Classification, Judgement } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Account } from "@/lib/store/facts/accounts.ts";
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface Subject extends SubjectKey, Judgement {
  id: number;
  hidden: boolean;
  unlisted: boolean;
  /** When the verdict last changed. */
  labeledAt: number;
  classification: Classification | undefined;
  /** The verdict is an older service's, and its records have not been seen. */
  imported: boolean;
  decisionHash: string;
  receiptId: number | null;
}

export interface SubjectRow extends SubjectKey {
  id: number;
  uri: string;
  name: string;
  hidden: number;
  unlisted: number;
  tier: string;
  score: number;
  breakdown: string;
  signals: string;
  notes: string;
  label_uris: string;
  labeled_at: number;
  review_at: number | null;
  hf_label: string | null;
  hf_score: number | null;
  imported: number;
  decision_hash: string;
  receipt_id: number | null;
}

const SAVED_COLUMNS = [
  "uri",
  "name",
  "search_text",
  "hidden",
  "unlisted",
  "tier",
  "score",
  "breakdown",
  "signals",
  "notes",
  "label_uris",
  "labeled_at",
  "review_at",
  "hf_label",
  "hf_score",
  "imported",
  "decision_hash",
  "receipt_id",
];
const SAVED = SAVED_COLUMNS.join(", ");
const PARAMETERS = SAVED_COLUMNS.map((_, index) => `?${index + 4}`).join(", ");
const INSERT = `INSERT INTO subjects (labeler, subject, did, ${SAVED}) VALUES (?1, ?2, ?3, ${PARAMETERS})`;
const UPDATE = `UPDATE subjects SET (${SAVED}) = (${PARAMETERS})
  WHERE labeler = ?1 AND subject = ?2 AND (${SAVED}) IS NOT (${PARAMETERS})`;

export function readSubject(db: Database, { labeler, subject }: SubjectKey): Subject | undefined {
  const row = db.get<SubjectRow>(
    "SELECT * FROM subjects WHERE labeler = ? AND subject = ?",
    labeler,
    subject,
  );
  return row && subjectFromRow(row);
}

export function subjectFromRow(row: SubjectRow): Subject {
  return {
    id: row.id,
    labeler: row.labeler,
    subject: row.subject,
    uri: row.uri,
    name: row.name,
    hidden: row.hidden === 1,
    unlisted: row.unlisted === 1,
    verdict: {
      tier: row.tier,
      score: row.score,
      breakdown: parseOr(row.breakdown, {}),
      signals: parseOr(row.signals, []),
      notes: parseOr(row.notes, []),
    },
    labelUris: parseOr(row.label_uris, [row.subject, row.uri]),
    labeledAt: row.labeled_at,
    reviewAt: row.review_at,
    classification: row.hf_label === null ? undefined : { label: row.hf_label, score: row.hf_score ?? 0 },
    imported: row.imported === 1,
    decisionHash: row.decision_hash,
    receiptId: row.receipt_id,
  };
}

/** Writes nothing if the row would stay the same. */
export function saveSubject(
  db: Database,
  subject: Omit<Subject, "id" | "hidden">,
  { account, isNew }: { account: Account; isNew: boolean },
): void {
  const { verdict } = subject;
  db.run(
    isNew ? INSERT : UPDATE,
    subject.labeler,
    subject.subject,
    splitUri(subject.subject).did,
    subject.uri,
    subject.name,
    fold([subject.name, account.handle, subject.uri].join("\n")),
    Number(account.status !== "active"),
    Number(subject.unlisted),
    verdict.tier,
    verdict.score,
    JSON.stringify(verdict.breakdown),
    JSON.stringify(verdict.signals),
    JSON.stringify(verdict.notes),
    JSON.stringify(subject.labelUris),
    subject.labeledAt,
    subject.reviewAt,
    subject.classification?.label ?? null,
    subject.classification?.score ?? null,
    Number(subject.imported),
    subject.decisionHash,
    subject.receiptId,
  );
}

export function removeSubject(db: Database, { labeler, subject }: SubjectKey): void {
  db.run("DELETE FROM subjects WHERE labeler = ? AND subject = ?", labeler, subject);
}

/** Takes a subject out of public view as soon as its record is deleted, however long its negation has to wait. */
export function hideSubjectOfRecord(db: Database, subject: string, uri: string): void {
  db.run("UPDATE subjects SET hidden = 1 WHERE subject = ? AND uri = ?", subject, uri);
}

export function setAccountHidden(db: Database, did: string, hidden: boolean): void {
  db.run("UPDATE subjects SET hidden = ? WHERE did = ?", Number(hidden), did);
}

/** After a reset, an imported verdict stands no longer than any other whose records are missing. */
export function disownImported(db: Database): void {
  db.run("UPDATE subjects SET imported = 0 WHERE imported");
}

export function subjectsOfAccount(db: Database, did: string): (SubjectKey & { uri: string })[] {
  return db.all("SELECT labeler, subject, uri FROM subjects WHERE did = ?", did);
}

export function subjectsOfLabeler(db: Database, labeler: string): string[] {
  return db.column("SELECT subject FROM subjects WHERE labeler = ?", labeler);
}

export function countSubjects(db: Database, labeler: string): number {
  return db.value<number>("SELECT count(*) FROM subjects WHERE labeler = ?", labeler) ?? 0;
}
