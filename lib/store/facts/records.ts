import type { JsonObject } from "@/lib/base/json.ts";
import type { KnownRecord } from "@/lib/labelers/contract/records.ts";
import { type RecordAddress, splitUri } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface StoredVersion {
  rev: string;
  /** JSON, or `null` for a tombstone. */
  value: string | null;
  template: string | null;
}

export function storedVersion(
  db: Database,
  { did, collection, rkey }: RecordAddress,
): StoredVersion | undefined {
  return db.get(
    "SELECT rev, value, template FROM records WHERE did = ? AND collection = ? AND rkey = ?",
    did,
    collection,
    rkey,
  );
}

export function writeRecord(
  db: Database,
  record: RecordAddress & StoredVersion & { cid: string | null },
): void {
  db.run(
    `INSERT INTO records (did, collection, rkey, rev, cid, value, template) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)
     ON CONFLICT DO UPDATE SET rev = ?4, cid = ?5, value = ?6, template = ?7`,
    record.did,
    record.collection,
    record.rkey,
    record.rev,
    record.cid,
    record.value,
    record.template,
  );
}

/** The live records of a subject: one record for a record URI, or all in the collections for a DID. */
export function recordsOfSubject(
  db: Database,
  subject: string,
  collections: readonly string[],
): (KnownRecord & { template: string | null })[] {
  const { did, collection, rkey } = splitUri(subject);
  const select = "SELECT * FROM records WHERE value IS NOT NULL AND did = ? AND collection = ?";
  type Row = RecordAddress & StoredVersion & { cid: string | null; value: string };
  const rows = collection
    ? db.all<Row>(`${select} AND rkey = ?`, did, collection, rkey)
    : collections.flatMap((name) => db.all<Row>(select, did, name));
  return rows.map((row) => ({ ...row, value: JSON.parse(row.value) }));
}

/** The keys of live records in a collection, of one account or of all. */
export function liveRecordKeys(db: Database, collection: string, did?: string): RecordAddress[] {
  const select = "SELECT did, collection, rkey FROM records WHERE value IS NOT NULL AND collection = ?";
  return did === undefined ? db.all(select, collection) : db.all(`${select} AND did = ?`, collection, did);
}

/** The revision of each of an account's records, tombstones included. */
export function revisionsOf(db: Database, did: string): (RecordAddress & { rev: string })[] {
  return db.all("SELECT did, collection, rkey, rev FROM records WHERE did = ?", did);
}

export function hasRecords(db: Database, did: string): boolean {
  return db.get("SELECT 1 FROM records WHERE did = ? LIMIT 1", did) !== undefined;
}

export function countLookalikes(db: Database, did: string, template: string, most: number): number {
  const sql = "SELECT count(*) FROM (SELECT 1 FROM records WHERE did = ? AND template = ? LIMIT ?)";
  return db.value<number>(sql, did, template, most) ?? 0;
}

export function lookalikesOf(db: Database, did: string, template: string): RecordAddress[] {
  return db.all("SELECT did, collection, rkey FROM records WHERE did = ? AND template = ?", did, template);
}

/** New rules may group records differently. */
export function recomputeTemplates(
  db: Database,
  collection: string,
  keyOf: (record: JsonObject) => string | null,
): void {
  for (
    const id of db.column<number>(
      "SELECT rowid FROM records WHERE collection = ? AND value IS NOT NULL",
      collection,
    )
  ) {
    const key = keyOf(JSON.parse(db.value<string>("SELECT value FROM records WHERE rowid = ?", id) ?? "{}"));
    db.run("UPDATE records SET template = ?1 WHERE rowid = ?2 AND template IS NOT ?1", key, id);
  }
}

/** Erases an account's content. Revisions stay, so that a late repeat cannot bring it back. */
export function purgeRecords(db: Database, did: string): void {
  db.run("UPDATE records SET value = NULL, cid = NULL, template = NULL WHERE did = ?", did);
}

export function accountsWithRecords(db: Database): string[] {
  return db.column("SELECT DISTINCT did FROM records WHERE value IS NOT NULL");
}

export function forgetAllRecords(db: Database): void {
  db.run("DELETE FROM records");
}
