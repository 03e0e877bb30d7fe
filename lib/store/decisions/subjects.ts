/** The published decision on each subject. Its tier is the one in force, which may be an operator's. */
import { parseOr } from "@/lib/base/json.ts";
import { type Classification, fallbackName, type Judgement } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { type Account, readAccount } from "@/lib/store/facts/accounts.ts";
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import { searchTextOf } from "@/lib/store/search/entry.ts";
import { removeInBulk } from "@/lib/store/search/indexes.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { pack, unpack } from "@/lib/store/sqlite/packed.ts";

export interface Subject extends SubjectKey, Judgement {
  id: number;
  /** Its account is not active, or its record is gone. */
  hidden: boolean;
  isGone: boolean;
  unlisted: boolean;
  /** When its tier last changed. */
  labeledAt: number;
  classification: Classification | undefined;
  /** The verdict is an older service's, and its records have not been seen. */
  imported: boolean;
  decisionHash: string;
  receiptId: number | null;
}

export interface SubjectRow extends SubjectKey {
  id: number;
  did: string;
  uri: string;
  name: string;
  website: string | null;
  proof: Subject["proof"] | null;
  hidden: number;
  gone: number;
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
  "website",
  "proof",
  "search_text",
  "hidden",
  "gone",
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

/** Published or withheld. For a subject with neither, this costs a third of reading both. */
export function hasDecision(db: Database, { labeler, subject }: SubjectKey): boolean {
  return db.value(
    `SELECT 1 FROM subjects WHERE subject = ?1 AND labeler = ?2
     UNION ALL SELECT 1 FROM withheld WHERE subject = ?1 AND labeler = ?2`,
    subject,
    labeler,
  ) !== undefined;
}

export function subjectFromRow(row: SubjectRow): Subject {
  const uri = unpack(row.uri, row.did);
  return {
    id: row.id,
    labeler: row.labeler,
    subject: row.subject,
    uri,
    name: row.name,
    website: row.website ?? undefined,
    proof: row.proof ?? undefined,
    hidden: row.hidden === 1,
    isGone: row.gone === 1,
    unlisted: row.unlisted === 1,
    verdict: {
      tier: row.tier,
      score: row.score,
      breakdown: parseOr(unpack(row.breakdown), {}),
      signals: parseOr(row.signals, []),
      notes: parseOr(row.notes, []),
    },
    labelUris: parseOr(unpack(row.label_uris, row.did), [row.subject, uri]),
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
  subject: Omit<Subject, "id" | "hidden" | "isGone">,
  { account, isNew }: { account: Account; isNew: boolean },
): void {
  const { verdict } = subject;
  const { did } = splitUri(subject.subject);
  db.run(
    isNew ? INSERT : UPDATE,
    subject.labeler,
    subject.subject,
    did,
    pack(subject.uri, did),
    subject.name,
    subject.website ?? null,
    subject.proof ?? null,
    searchTextOf(subject),
    Number(account.status !== "active"),
    0,
    Number(subject.unlisted),
    verdict.tier,
    verdict.score,
    pack(JSON.stringify(verdict.breakdown)),
    JSON.stringify(verdict.signals),
    JSON.stringify(verdict.notes),
    pack(JSON.stringify(subject.labelUris), did),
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

export interface Visibility {
  isActive: boolean;
  isGone: boolean;
  unlisted: boolean;
}

export function setVisibility(db: Database, id: number, { isActive, isGone, unlisted }: Visibility): void {
  db.run(
    "UPDATE subjects SET (hidden, gone, unlisted) = (?2, ?3, ?4) WHERE id = ?1 AND (hidden, gone, unlisted) <> (?2, ?3, ?4)",
    id,
    Number(isGone || !isActive),
    Number(isGone),
    Number(unlisted),
  );
}

export function markSubjectGone(db: Database, id: number): void {
  db.run("UPDATE subjects SET hidden = 1, gone = 1 WHERE id = ? AND NOT gone", id);
}

/** A deleted account's subjects are gone too, and leave the search index together. */
export function setAccountHidden(db: Database, did: string, hidden: boolean): void {
  if (hidden && readAccount(db, did).status === "deleted") {
    const own = "did = ? AND NOT gone";
    const count = db.value<number>(`SELECT count(*) FROM subjects WHERE ${own}`, did) ?? 0;
    removeInBulk(
      db,
      "record_search",
      count,
      () => db.run(`UPDATE subjects SET hidden = 1, gone = 1 WHERE ${own}`, did),
    );
  }
  db.run(
    "UPDATE subjects SET hidden = max(gone, ?2) WHERE did = ?1 AND hidden <> max(gone, ?2)",
    did,
    Number(hidden),
  );
}

/**
 * Leaves the tier and the points, and nothing that was taken from a record's text. Its hash is spoiled, so that the
 * same decision gets a new receipt if the words come back.
 */
export function eraseSubjectWords(db: Database, { id, subject }: Pick<Subject, "id" | "subject">): void {
  const name = fallbackName(subject);
  db.run(
    `UPDATE subjects SET name = ?, website = NULL, proof = NULL, search_text = ?, signals = '[]', notes = '[]',
       decision_hash = rtrim(decision_hash, '-') || '-' WHERE id = ?`,
    name,
    searchTextOf({ subject, name }),
    id,
  );
}

export function hasSubjects(db: Database, labeler: string): boolean {
  return db.get("SELECT 1 FROM subjects WHERE labeler = ? LIMIT 1", labeler) !== undefined;
}

export function subjectsOfAccount(db: Database, did: string): (SubjectKey & { id: number; uri: string })[] {
  return db.all<SubjectRow>("SELECT id, labeler, subject, uri FROM subjects WHERE did = ?", did)
    .map(({ id, labeler, subject, uri }) => ({ id, labeler, subject, uri: unpack(uri, did) }));
}

export function subjectsOfLabeler(db: Database, labeler: string): string[] {
  return db.column("SELECT subject FROM subjects WHERE labeler = ?", labeler);
}

export function countSubjects(db: Database, labeler: string, most: number): number {
  const sql = "SELECT count(*) FROM (SELECT 1 FROM subjects WHERE labeler = ? LIMIT ?)";
  return db.value<number>(sql, labeler, Math.min(most, Number.MAX_SAFE_INTEGER)) ?? 0;
}
