/** Reads receipts back, with all that an outsider needs to check one. */
import { Buffer } from "node:buffer";
import type { Rules } from "@/lib/config/settings.ts";
import type { Facts } from "@/lib/labelers/contract/labeler.ts";
import { toWire } from "@/lib/protocol/labels/label.ts";
import { citedValue } from "@/lib/store/facts/records.ts";
import { labelsAt, retiredSeq } from "@/lib/store/labels/log.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { unpack } from "@/lib/store/sqlite/packed.ts";
import { inputsText, mayShowInputs } from "./inputs.ts";
import { HASHES } from "./ledger.ts";
import type { Receipt } from "./receipt.ts";

export interface ReceiptRow {
  id: number;
  subject: string;
  body: string;
  hash: string;
  link: string;
  sig: Uint8Array;
  /** `null` for a receipt that was imported with no key, until the service first starts. */
  didKey: string | null;
  /** `null` once purged. */
  facts: string | null;
  valueIds: string | null;
  hasInputs: number;
  ruleId: string | null;
}

/** A receipt that can be checked with nothing else. */
export interface ReceiptBundle {
  receipt: Receipt;
  hash: string;
  /** Base64. */
  signature: string;
  signingKey: string | null;
  /** The key of its labels, where they are those of a local identity that has been replaced. */
  retiredKey?: string;
  inputs: Facts | null;
  config: Rules | null;
  labels: ReturnType<typeof toWire>[];
}

const SELECT =
  `SELECT receipts.id, subject, body, ${HASHES}, sig, did_key AS didKey, facts, value_ids AS valueIds, rule_id AS ruleId, receipt_id IS NOT NULL AS hasInputs
  FROM receipts LEFT JOIN receipt_inputs ON receipt_id = receipts.id LEFT JOIN signing_keys ON signing_keys.id = key_id`;

export function receiptRowsAfter(db: Database, id: number, limit: number): ReceiptRow[] {
  return db.all<ReceiptRow>(`${SELECT} WHERE receipts.id > ? ORDER BY receipts.id LIMIT ?`, id, limit).map(
    unpackRow,
  );
}

export function readReceiptRow(db: Database, id: number): ReceiptRow | undefined {
  const row = db.get<ReceiptRow>(`${SELECT} WHERE receipts.id = ?`, id);
  return row && unpackRow(row);
}

function unpackRow(row: ReceiptRow): ReceiptRow {
  return { ...row, body: unpack(row.body), facts: row.facts && unpack(row.facts) };
}

/** A decision's, with the records' bounded readings in place of their whole values. For showing, not for checking. */
export function readShownBundle(db: Database, id: number): ReceiptBundle | undefined {
  const row = readReceiptRow(db, id);
  return row?.subject
    ? { ...bundleWithoutInputs(db, row), inputs: JSON.parse(inputsJson(db, row, "reading")) }
    : undefined;
}

export function bundleOf(db: Database, row: ReceiptRow): ReceiptBundle {
  return { ...bundleWithoutInputs(db, row), inputs: JSON.parse(inputsJson(db, row, "whole")) };
}

/** The same as JSON, made without parsing a record. */
export function bundleJson(db: Database, row: ReceiptRow): string {
  return `${JSON.stringify(bundleWithoutInputs(db, row)).slice(0, -1)},"inputs":${
    inputsJson(db, row, "whole")
  }}`;
}

function inputsJson(db: Database, { facts, valueIds }: ReceiptRow, part: "whole" | "reading"): string {
  return facts === null
    ? "null"
    : inputsText({ facts, valueIds: JSON.parse(valueIds ?? "null") }, (id) => citedValue(db, id, part));
}

function bundleWithoutInputs(db: Database, row: ReceiptRow): Omit<ReceiptBundle, "inputs"> {
  const receipt: Receipt = JSON.parse(row.body);
  return {
    receipt,
    hash: row.hash,
    signature: Buffer.from(row.sig).toString("base64"),
    signingKey: row.didKey,
    retiredKey: retiredKeyOf(db, receipt),
    config: JSON.parse(
      db.value<string>("SELECT config FROM rule_configs WHERE hash = ?", receipt.configHash) ?? "null",
    ),
    labels: labelsAt(db, receipt.labels.map(({ seq }) => seq)).map(({ label }) => toWire(label)),
  };
}

function retiredKeyOf(db: Database, { labels: [first] }: Receipt): string | undefined {
  const sql = "SELECT did_key FROM labels JOIN signing_keys ON signing_keys.id = key_id WHERE seq = ?";
  return first && first.seq <= retiredSeq(db) ? db.value(sql, first.seq) : undefined;
}

/** The subject's last receipt before this one that is published and may be shown, `among` so many. */
export function previousPublicReceiptId(
  db: Database,
  { id, subject }: Receipt,
  among: number,
): number | undefined {
  const sql = "SELECT id, body FROM receipts WHERE subject = ? AND id < ? ORDER BY id DESC LIMIT ?";
  return db.all<{ id: number; body: string }>(sql, subject, id, among).find((row) =>
    JSON.parse(unpack(row.body)).status === "published" && mayShowInputs(db, row.id)
  )?.id;
}

/** Newest first. */
export function receiptsOfSubject(db: Database, subject: string, limit: number): Receipt[] {
  return db.column<string>(
    "SELECT body FROM receipts WHERE subject = ? ORDER BY id DESC LIMIT ?",
    subject,
    limit,
  ).map((body) => JSON.parse(unpack(body)));
}

export function recentReceiptIds(db: Database, ruleId: string | null, limit: number): number[] {
  return ruleId === null
    ? db.column("SELECT id FROM receipts WHERE subject <> '' ORDER BY id DESC LIMIT ?", limit)
    : db.column("SELECT id FROM receipts WHERE rule_id = ? ORDER BY id DESC LIMIT ?", ruleId, limit);
}

/** SQLite remembers this even if the rows are removed. */
export function highestReceiptId(db: Database): number {
  return db.value<number>("SELECT seq FROM sqlite_sequence WHERE name = 'receipts'") ?? 0;
}
