/** After a restore, subscribers may hold labels that were issued after the backup and are no longer in the log. */
import { DAY } from "@/lib/base/clock.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/sqlite/meta.ts";

/** Subjects that neither database knows turn up again within this time, through the backfill or an edit. */
const CAUTIOUS_FOR = 7 * DAY;

const OF_SUBJECT = "did = ? AND subject = ? AND labeler = ?";

interface Restore {
  /** No lost label has a later `cts`. */
  at: number;
  seq: number;
}

export interface UnsureLabel extends SubjectKey {
  labelUri: string;
  recordUri: string;
  /** 1 if the backup's tier may not be stated afresh. */
  isRefused?: number;
}

export function recordRestore(db: Database, restore: Restore): void {
  writeMetaJson(db, "restored", restore);
}

export function lastRestore(db: Database): Restore | undefined {
  return readMetaJson(db, "restored");
}

export function recentRestore(db: Database, now: number): Restore | undefined {
  const restore = lastRestore(db);
  return restore && now - restore.at < CAUTIOUS_FOR ? restore : undefined;
}

export function storeUnsureLabel(db: Database, { labeler, subject, labelUri, recordUri }: UnsureLabel): void {
  db.run(
    "INSERT OR IGNORE INTO unsure_labels (did, subject, labeler, label_uri, record_uri) VALUES (?, ?, ?, ?, ?)",
    splitUri(subject).did,
    subject,
    labeler,
    labelUri,
    recordUri,
  );
}

export function refuseRestatement(db: Database, { labeler, subject }: SubjectKey): void {
  db.run(
    `UPDATE unsure_labels SET is_refused = 1 WHERE ${OF_SUBJECT}`,
    splitUri(subject).did,
    subject,
    labeler,
  );
}

const SELECT =
  "SELECT labeler, subject, label_uri AS labelUri, record_uri AS recordUri, is_refused AS isRefused FROM unsure_labels";

export function unsureLabelsOf(db: Database, { labeler, subject }: SubjectKey): UnsureLabel[] {
  return db.all(
    `${SELECT} WHERE ${OF_SUBJECT}`,
    splitUri(subject).did,
    subject,
    labeler,
  );
}

/** Of one account, or of all. */
export function listUnsureLabels(db: Database, did?: string): UnsureLabel[] {
  return did === undefined ? db.all(SELECT) : db.all(`${SELECT} WHERE did = ?`, did);
}

export function clearUnsureLabels(db: Database, { labeler, subject }: SubjectKey): void {
  db.run(
    `DELETE FROM unsure_labels WHERE ${OF_SUBJECT}`,
    splitUri(subject).did,
    subject,
    labeler,
  );
}
