/** Checks the stored records: what is judged and shown of each, and that it is what its CID names. */
import { canonicalJson } from "@/lib/base/hash.ts";
import { type JsonObject, parseOr } from "@/lib/base/json.ts";
import { type RecordAddress, recordUri } from "@/lib/protocol/events/events.ts";
import { cidOf, readingOf } from "@/lib/protocol/events/reading.ts";
import { KINDS } from "@/lib/store/sqlite/collections.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

interface ValueRow extends RecordAddress {
  id: number;
  reading: string | null;
  whole: string;
  currentId: number | null;
  cid: string | null;
  matchesCid: number;
}

const VALUES =
  `SELECT record_values.id, reading, unpacked(whole) AS whole, did, collection, rkey, value_id AS currentId, cid,
  matches_cid AS matchesCid FROM record_values LEFT JOIN records ON records.id = record_id
  LEFT JOIN accounts USING (account_id)`;

/** A CID says nothing of whose record it is, but the receipts that cite it do. */
const MOVED = `SELECT unpacked(facts) ->> ('$.records[' || cited.key || '].uri') AS uri
  FROM receipt_inputs CROSS JOIN json_each(value_ids) AS cited
  CROSS JOIN record_values ON record_values.id = cited.value CROSS JOIN records ON records.id = record_id
  LEFT JOIN accounts USING (account_id) WHERE uri IS NOT 'at://' || did || '/' || collection || '/' || rkey`;

export function findRecordProblem(db: Database): string | undefined {
  for (const row of db.iterate<ValueRow>(VALUES)) {
    if (row.currentId === null || row.did === null) {
      return `The row ${row.id} of record_values belongs to no live record`;
    }
    const value = parseOr<JsonObject>(row.whole, {});
    if (canonicalJson(readingOf(value).reading) !== (row.reading ?? row.whole)) {
      return `The stored reading of ${recordUri(row)} does not follow from its value`;
    }
    if ((cidOf(value) === row.cid) !== (row.matchesCid === 1)) {
      return `The stored record ${recordUri(row)} or its CID was changed since it arrived`;
    }
  }
  const lost = db.get<RecordAddress>(
    `SELECT did, collection, rkey FROM records LEFT JOIN accounts USING (account_id)
     WHERE value_id IS NOT NULL AND id IS NOT (SELECT record_id FROM record_values WHERE id = value_id)`,
  );
  if (lost) return `The stored record ${recordUri(lost)} has lost its value`;
  const misfiled = db.get<RecordAddress>(
    `SELECT did, collection, rkey FROM records LEFT JOIN accounts USING (account_id)
     WHERE kind IN (SELECT value FROM json_each(?))`,
    JSON.stringify([...KINDS.keys()]),
  );
  if (misfiled) return `The stored record ${recordUri(misfiled)} is filed where no look-up finds it`;
  const moved = db.value<string>(MOVED);
  return moved && `The stored record ${moved} was moved to another address`;
}
