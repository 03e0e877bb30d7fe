import type { KnownRecord } from "@/lib/judge/records.ts";
import { type RecordEvent, splitUri } from "@/lib/source/events.ts";
import type { Database } from "@/lib/store/database.ts";

export type StoreOutcome = "stale" | "unchanged" | "changed";

/** Keeps the newest revision of a record. A deletion stays as a tombstone, and wins a tie. */
export function storeRecord(db: Database, event: RecordEvent): StoreOutcome {
  const { did, collection, rkey, rev, cid } = event;
  const value = event.value && JSON.stringify(event.value);
  const known = db.get<{ rev: string; value: string | null }>(
    "SELECT rev, value FROM records WHERE did = ? AND collection = ? AND rkey = ?",
    did,
    collection,
    rkey,
  );
  const deletesInTie = value === null && known?.value !== null;
  if (known && (rev < known.rev || (rev === known.rev && !deletesInTie))) return "stale";
  db.run(
    `INSERT INTO records (did, collection, rkey, rev, cid, value) VALUES (?, ?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET rev = excluded.rev, cid = excluded.cid, value = excluded.value`,
    did,
    collection,
    rkey,
    rev,
    cid,
    value,
  );
  return value === (known?.value ?? null) ? "unchanged" : "changed";
}

/** The live records of a subject: one record for a record URI, or all in the collections for a DID. */
export function recordsOfSubject(
  db: Database,
  subject: string,
  collections: readonly string[],
): KnownRecord[] {
  const { did, collection, rkey } = splitUri(subject);
  const select = "SELECT * FROM records WHERE value IS NOT NULL AND did = ? AND collection = ?";
  const rows = collection
    ? db.all<StoredRow>(`${select} AND rkey = ?`, did, collection, rkey)
    : collections.flatMap((name) => db.all<StoredRow>(select, did, name));
  return rows.map((row) => ({ ...row, value: JSON.parse(row.value) }));
}

/** The keys of live records in a collection, of one account or of all. */
export function liveRecordKeys(
  db: Database,
  collection: string,
  did?: string,
): { did: string; rkey: string }[] {
  const select = "SELECT did, rkey FROM records WHERE value IS NOT NULL AND collection = ?";
  return did === undefined ? db.all(select, collection) : db.all(`${select} AND did = ?`, collection, did);
}

/** Erases an account's content. Revisions stay, so that a late repeat cannot bring it back. */
export function purgeRecords(db: Database, did: string): void {
  db.run("UPDATE records SET value = NULL, cid = NULL WHERE did = ?", did);
}

type StoredRow = Omit<KnownRecord, "value"> & { value: string };
