/** A receipt's inputs. They refer to the records' values, so that a value is stored once. */
import { canonicalJson } from "@/lib/base/hash.ts";
import type { Facts } from "@/lib/labelers/contract/labeler.ts";
import { hasInactiveAuthor } from "@/lib/store/facts/checks.ts";
import type { CitedValue, StoredRecord } from "@/lib/store/facts/records.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { pack, unpack } from "@/lib/store/sqlite/packed.ts";
import { isOfAccount } from "@/lib/store/sqlite/ranges.ts";

export interface Inputs {
  /** The facts as canonical JSON, with `null` for each record's CID and value. */
  facts: string;
  /** One for each record, in order. `null` in format 1, where the values stand in `facts`. */
  valueIds: number[] | null;
}

export function inputsOf(facts: Facts, stored: readonly StoredRecord[]): Inputs {
  return {
    facts: canonicalJson({
      ...facts,
      records: facts.records.map((record) => ({ ...record, cid: null, value: null })),
    }),
    valueIds: stored.map(({ valueId }) => valueId),
  };
}

/** Canonical JSON of the facts. Values are put in as text, so that the cost does not depend on their shape. */
export function inputsText(
  { facts, valueIds }: Inputs,
  valueOf: (id: number) => CitedValue | undefined,
): string {
  if (!valueIds?.length) return facts;
  const start = facts.indexOf('"records":[');
  const left = [...valueIds];
  return facts.slice(0, start) + facts.slice(start).replace(GAPS, (gaps, between) => {
    const id = left.shift();
    const value = id === undefined ? undefined : valueOf(id);
    return value ? `{"cid":${JSON.stringify(value.cid)}${between}${value.json}` : gaps;
  });
}

/** A record's CID comes first, and its value last. */
const GAPS = /\{"cid":null(.*?,"value":)null/g;

export function storeInputs(db: Database, receiptId: number, { facts, valueIds }: Inputs): void {
  db.run(
    "INSERT INTO receipt_inputs (receipt_id, facts, value_ids) VALUES (?, ?, ?)",
    receiptId,
    pack(facts),
    JSON.stringify(valueIds),
  );
}

const KEPT = "FROM receipts CROSS JOIN receipt_inputs ON receipt_id = id WHERE facts IS NOT NULL";

/** These two return the receipts whose inputs they erased. */
export function purgeInputsOfAccount(db: Database, did: string): number[] {
  return purgeInputs(db, db.column(`SELECT id ${KEPT} AND ${isOfAccount("subject")} ORDER BY +id`, did));
}

/** Those of a subject that name the record's URI. */
export function purgeInputsOfRecord(db: Database, subject: string, uri: string): number[] {
  const rows = db.all<{ id: number; facts: string }>(`SELECT id, facts ${KEPT} AND subject = ?`, subject);
  const quoted = JSON.stringify(uri);
  return purgeInputs(db, rows.filter(({ facts }) => unpack(facts).includes(quoted)).map(({ id }) => id));
}

function purgeInputs(db: Database, receiptIds: number[]): number[] {
  db.run(
    "UPDATE receipt_inputs SET facts = NULL, value_ids = NULL WHERE receipt_id IN (SELECT value FROM json_each(?))",
    JSON.stringify(receiptIds),
  );
  return receiptIds;
}

export function purgedReceiptIds(db: Database): number[] {
  return db.column("SELECT receipt_id FROM receipt_inputs WHERE facts IS NULL");
}

export function areInputsPurged(db: Database, receiptId: number): boolean {
  return db.value("SELECT facts IS NULL FROM receipt_inputs WHERE receipt_id = ?", receiptId) === 1;
}

/** Whether the inputs hold a text that was fetched from an account which is now inactive. */
export function citesInactiveAuthor(db: Database, receiptId: number): boolean {
  const facts = db.value<string>(
    `SELECT facts FROM receipt_inputs WHERE receipt_id = ? AND value_ids IS NOT NULL AND instr(facts, '"referencedTexts":')`,
    receiptId,
  );
  const { referencedTexts = {} }: Partial<Facts> = JSON.parse(unpack(facts ?? "{}"));
  return Object.keys(referencedTexts).some((target) => hasInactiveAuthor(db, target));
}

export function mayShowInputs(db: Database, receiptId: number): boolean {
  return !areInputsPurged(db, receiptId) && !citesInactiveAuthor(db, receiptId);
}
