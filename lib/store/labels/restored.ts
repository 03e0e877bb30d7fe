/** After a restore, subscribers may hold labels that were issued after the backup and are no longer in the log. */
import { DAY } from "@/lib/base/clock.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/sqlite/meta.ts";

/** Subjects that neither database knows turn up again within this time, through the backfill or an edit. */
const CAUTIOUS_FOR = 7 * DAY;

interface Restore {
  /** No lost label has a later `cts`. */
  at: number;
  seq: number;
}

export interface UnsureLabel extends SubjectKey {
  labelUri: string;
  recordUri: string;
}

export function recordRestore(db: Database, restore: Restore): void {
  writeMetaJson(db, "restored", restore);
}

export function recentRestore(db: Database, now: number): Restore | undefined {
  const restore = readMetaJson<Restore>(db, "restored");
  return restore && now - restore.at < CAUTIOUS_FOR ? restore : undefined;
}

export function storeUnsureLabel(db: Database, { labeler, subject, labelUri, recordUri }: UnsureLabel): void {
  db.run(
    "INSERT OR IGNORE INTO unsure_labels VALUES (?, ?, ?, ?, ?)",
    splitUri(subject).did,
    subject,
    labeler,
    labelUri,
    recordUri,
  );
}

const SELECT = "SELECT labeler, subject, label_uri AS labelUri, record_uri AS recordUri FROM unsure_labels";

export function unsureLabelsOf(db: Database, { labeler, subject }: SubjectKey): UnsureLabel[] {
  return db.all(
    `${SELECT} WHERE did = ? AND subject = ? AND labeler = ?`,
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
    "DELETE FROM unsure_labels WHERE did = ? AND subject = ? AND labeler = ?",
    splitUri(subject).did,
    subject,
    labeler,
  );
}
