/** Records and their tombstones. Each value is stored once, and stays while a receipt refers to it. */
import type { JsonObject } from "@/lib/base/json.ts";
import type { FactRecord } from "@/lib/labelers/contract/labeler.ts";
import { type RecordAddress, recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import type { WholeValue } from "@/lib/protocol/events/reading.ts";
import { kindOf } from "@/lib/store/sqlite/collections.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { pack, unpack } from "@/lib/store/sqlite/packed.ts";
import { accountIdOf, OF_ACCOUNT } from "./accounts.ts";

export interface StoredVersion {
  id: number;
  rev: string;
  cid: string | null;
  /** `null` for a tombstone. */
  valueId: number | null;
  isCited: number;
  /** It was seen being written or deleted, not merely found so. */
  isLive: number;
  template: string | null;
}

/** A live record, with its bounded reading as its value. */
export interface StoredRecord extends FactRecord {
  id: number;
  valueId: number;
  /** Its canonical JSON, if nothing was cut from the reading. */
  whole: string | undefined;
  /** Of the whole value as it is stored, in bytes. */
  size: number;
  isCited: boolean;
  isLive: boolean;
  template: string | null;
}

export interface NewVersion extends RecordAddress {
  rev: string;
  cid: string | null;
  isLive: boolean;
  template: string | null;
  /** Absent for a tombstone. `reading` is JSON, or `null` where nothing was cut. */
  value?: WholeValue & { reading: string | null };
}

const AT = `${OF_ACCOUNT} AND kind = ? AND rkey = ?`;
const WITH_DID = "records JOIN accounts USING (account_id)";
const WITH_VALUE = "records LEFT JOIN record_values ON record_values.id = value_id";
const VERSION_COLUMNS =
  "records.id, rev, cid, value_id AS valueId, is_cited AS isCited, is_live AS isLive, template";
const VERSION_AT = `SELECT ${VERSION_COLUMNS} FROM ${WITH_VALUE} WHERE ${AT}`;

export function storedVersion(
  db: Database,
  { did, collection, rkey }: RecordAddress,
): StoredVersion | undefined {
  return db.get(VERSION_AT, did, kindOf(collection), rkey);
}

/** Whether the stored version has this value, or is a tombstone as well. */
export function holdsValue(db: Database, { valueId }: StoredVersion, json: string | undefined): boolean {
  if (valueId === null || json === undefined) return valueId === null && json === undefined;
  return citedValue(db, valueId, "whole")?.json === json;
}

export function updateRevision(
  db: Database,
  id: number,
  { rev, isLive }: Pick<NewVersion, "rev" | "isLive">,
): void {
  db.run("UPDATE records SET rev = ?, is_live = max(is_live, ?) WHERE id = ?", rev, Number(isLive), id);
}

/** A tombstone erases every version of the record. */
export function writeRecord(db: Database, version: NewVersion, known: StoredVersion | undefined): void {
  const { did, collection, rkey, rev, cid, value, template, isLive } = version;
  if (known && !value) db.run("DELETE FROM record_values WHERE record_id = ?", known.id);
  else if (known && !known.isCited) db.run("DELETE FROM record_values WHERE id = ?", known.valueId);
  const id = known?.id ?? 1 + (db.value<number>("SELECT max(id) FROM records") ?? 0);
  const valueId = value
    ? db.insert(
      "INSERT INTO record_values (record_id, cid, matches_cid, reading, whole) VALUES (?, ?, ?, ?, ?)",
      id,
      cid,
      Number(value.matchesCid),
      value.reading,
      pack(value.json),
    )
    : null;
  const values = [rev, valueId, Number(isLive), template, id];
  if (known) db.run(UPDATE, ...values);
  else db.run(INSERT, ...values, accountIdOf(db, did), kindOf(collection), rkey);
}

const WRITTEN = "rev, value_id, is_live, template";
const INSERT = `INSERT INTO records (${WRITTEN}, id, account_id, kind, rkey) VALUES (?, ?, ?, ?, ?, ?, ?, ?)`;
const UPDATE = `UPDATE records SET (${WRITTEN}) = (?, ?, ?, ?), is_cited = 0 WHERE id = ?`;

const LIVE = `SELECT ${VERSION_COLUMNS}, rkey, matches_cid AS matchesCid, coalesce(reading, whole) AS json,
    octet_length(whole) AS size, reading IS NULL AS isWhole
  FROM records JOIN record_values ON record_values.id = value_id WHERE ${OF_ACCOUNT} AND kind = ?`;
const LIVE_AT = `${LIVE} AND rkey = ?`;
const LAST_LIVE = `${LIVE} ORDER BY rkey DESC LIMIT 1`;

type LiveRow = StoredVersion & {
  rkey: string;
  valueId: number;
  matchesCid: number;
  json: string;
  size: number;
  isWhole: number;
};

/** What a subject is judged by: the record at its URI or, for a DID, the one that `pickRecords` takes from each collection. */
export function recordsOfSubject(
  db: Database,
  subject: string,
  collections: readonly string[],
): StoredRecord[] {
  const address = splitUri(subject);
  const { did } = address;
  const records: StoredRecord[] = [];
  for (const collection of address.collection ? [address.collection] : collections.toSorted()) {
    const row = address.rkey
      ? db.get<LiveRow>(LIVE_AT, did, kindOf(collection), address.rkey)
      : pickedRow(db, did, collection);
    if (!row) continue;
    const { id, rkey, cid, valueId, size, template } = row;
    const json = unpack(row.json);
    records.push({
      uri: recordUri({ did, collection, rkey }),
      cid,
      cidIsUnconfirmed: cid !== null && !row.matchesCid || undefined,
      value: JSON.parse(json),
      whole: row.isWhole ? json : undefined,
      id,
      valueId,
      size,
      template,
      isCited: row.isCited === 1,
      isLive: row.isLive === 1,
    });
  }
  return records;
}

/** The last is asked for first, since it is nearly always `self` or missing. */
function pickedRow(db: Database, did: string, collection: string): LiveRow | undefined {
  const last = db.get<LiveRow>(LAST_LIVE, did, kindOf(collection));
  return last && last.rkey > "self"
    ? db.get<LiveRow>(LIVE_AT, did, kindOf(collection), "self") ?? last
    : last;
}

export function citeRecords(db: Database, records: readonly StoredRecord[]): void {
  for (const { id, isCited } of records) {
    if (!isCited) db.run("UPDATE records SET is_cited = 1 WHERE id = ?", id);
  }
}

/** A version of a record as a receipt cites it. */
export interface CitedValue {
  cid: string | null;
  json: string;
}

export function citedValue(db: Database, valueId: number, part: "whole" | "reading"): CitedValue | undefined {
  const row = db.get<CitedValue>(
    `SELECT cid, coalesce(${part}, whole) AS json FROM record_values WHERE id = ?`,
    valueId,
  );
  return row && { cid: row.cid, json: unpack(row.json) };
}

/** A tombstone in the collection, for when the record's key is not known. */
export function anyTombstone(db: Database, did: string, collection: string): StoredVersion | undefined {
  return db.get(
    `SELECT ${VERSION_COLUMNS} FROM ${WITH_VALUE} WHERE ${OF_ACCOUNT} AND kind = ? AND value_id IS NULL LIMIT 1`,
    did,
    kindOf(collection),
  );
}

export function removeTombstone(db: Database, { did, collection, rkey }: RecordAddress): boolean {
  return db.run(`DELETE FROM records WHERE ${AT} AND value_id IS NULL`, did, kindOf(collection), rkey) > 0;
}

export function allTombstones(db: Database): (RecordAddress & { rev: string; isLive: number })[] {
  return db.all(
    `SELECT did, collection, rkey, rev, is_live AS isLive FROM ${WITH_DID} WHERE value_id IS NULL`,
  );
}

/** The keys of live records in a collection, of one account or of all. */
export function liveRecordKeys(db: Database, collection: string, did?: string): RecordAddress[] {
  const select = `SELECT did, collection, rkey FROM ${WITH_DID} WHERE value_id IS NOT NULL AND kind = ?`;
  const kind = kindOf(collection);
  return did === undefined ? db.all(select, kind) : db.all(`${select} AND did = ?`, kind, did);
}

/** The revision of each of an account's records, tombstones included. */
export function revisionsOf(db: Database, did: string): (RecordAddress & { rev: string })[] {
  return db.all(`SELECT did, collection, rkey, rev FROM ${WITH_DID} WHERE did = ?`, did);
}

export function hasRecords(db: Database, did: string): boolean {
  return db.get(`SELECT 1 FROM records WHERE ${OF_ACCOUNT} LIMIT 1`, did) !== undefined;
}

export function holdsRecordsOf(db: Database, collection: string): boolean {
  return db.get("SELECT 1 FROM records WHERE kind = ? LIMIT 1", kindOf(collection)) !== undefined;
}

export function countLookalikes(db: Database, did: string, template: string, most: number): number {
  const sql = `SELECT count(*) FROM (SELECT 1 FROM records WHERE ${OF_ACCOUNT} AND template = ? LIMIT ?)`;
  return db.value<number>(sql, did, template, most) ?? 0;
}

export function lookalikesOf(db: Database, did: string, template: string): RecordAddress[] {
  return db.all(
    `SELECT did, collection, rkey FROM ${WITH_DID} WHERE did = ? AND template = ?`,
    did,
    template,
  );
}

/** New rules may group records differently. */
export function recomputeTemplates(
  db: Database,
  collection: string,
  keyOf: (record: JsonObject) => string | null,
): void {
  const sql = "SELECT id, value_id AS valueId FROM records WHERE kind = ? AND value_id IS NOT NULL";
  for (const { id, valueId } of db.all<{ id: number; valueId: number }>(sql, kindOf(collection))) {
    const key = keyOf(JSON.parse(citedValue(db, valueId, "reading")?.json ?? "{}"));
    db.run("UPDATE records SET template = ?1 WHERE id = ?2 AND template IS NOT ?1", key, id);
  }
}

/** Erases an account's content. Revisions stay, so that a late repeat cannot bring it back. */
export function purgeRecords(db: Database, did: string): void {
  db.run(`DELETE FROM record_values WHERE record_id IN (SELECT id FROM records WHERE ${OF_ACCOUNT})`, did);
  db.run(
    `UPDATE records SET value_id = NULL, template = NULL, is_live = 1 WHERE ${OF_ACCOUNT} AND value_id IS NOT NULL`,
    did,
  );
}

export function accountsWithRecords(db: Database): string[] {
  return db.column(`SELECT DISTINCT did FROM ${WITH_DID} WHERE value_id IS NOT NULL`);
}

/** Lets the next listing replace any record, whatever revision it claimed. A deletion still outranks a late repeat. */
export function forgetRevisions(db: Database): void {
  db.exec("UPDATE records SET rev = '' WHERE value_id IS NOT NULL; UPDATE accounts SET listed_rev = NULL");
}
