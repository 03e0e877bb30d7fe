/** The hash chain of receipts and notes. Inputs are stored apart, so that purging them leaves the chain whole. */
import { isoTime } from "@/lib/base/clock.ts";
import { canonicalJson, sha256 } from "@/lib/base/hash.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { linkOf } from "@/lib/protocol/labels/public_ledger.ts";
import { type CitedValue, citedValue, type StoredRecord } from "@/lib/store/facts/records.ts";
import { appendLabel, type NewLabel } from "@/lib/store/labels/log.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { pack } from "@/lib/store/sqlite/packed.ts";
import { type Inputs, inputsText, storeInputs } from "./inputs.ts";
import { type Entry, isReceipt, type Note, publicNoteOf, type Receipt } from "./receipt.ts";

export type Decision = Omit<Receipt, "id" | "previous" | "salt" | "inputsHash" | "labels"> & {
  inputs: Inputs | null;
  /** The records in the inputs, where they are at hand. */
  cited?: readonly StoredRecord[];
  labels: NewLabel[];
};

/** Writes a receipt together with its labels, which nothing else adds to the log. */
export function recordDecision(db: Database, decision: Decision): Receipt {
  const { inputs, cited = [] } = decision;
  const head = ledgerHead(db);
  const { id, previous, salt } = placeAfter(head);
  const valueOf = (id: number): CitedValue | undefined => {
    const { cid = null, whole } = cited.find(({ valueId }) => valueId === id) ?? {};
    return whole === undefined ? citedValue(db, id, "whole") : { cid, json: whole };
  };
  // In the order of canonical JSON, which then has nothing to sort.
  const receipt: Receipt = {
    cause: decision.cause,
    configHash: decision.configHash,
    decidedAt: decision.decidedAt,
    format: inputs ? 2 : undefined,
    id,
    inputsHash: inputs && sha256(inputsText(inputs, valueOf)),
    labeler: decision.labeler,
    labels: decision.labels.map((label) => {
      const { cid, cts, exp, neg, src, uri, val, ver } = label;
      return { cid, cts, exp, neg, seq: appendLabel(db, label, id), src, uri, val, ver };
    }),
    previous,
    reason: decision.reason,
    ruleId: decision.ruleId,
    ruleVersion: decision.ruleVersion,
    salt,
    src: decision.src,
    status: decision.status,
    subject: decision.subject,
    tier: decision.tier,
    verdict: decision.verdict,
  };
  append(db, receipt, head);
  if (inputs) storeInputs(db, id, inputs);
  return receipt;
}

export function recordNote(db: Database, note: Note, { src, now }: { src: string; now: number }): void {
  const head = ledgerHead(db);
  append(db, { ...note, ...placeAfter(head), src, at: isoTime(now) }, head);
}

function placeAfter(head: LedgerHead | undefined): Pick<Receipt, "id" | "previous" | "salt"> {
  return { id: (head?.id ?? 0) + 1, previous: head?.hash ?? null, salt: crypto.randomUUID() };
}

/** With room for its signature, which is filled in before the commit. */
function append(db: Database, entry: Entry, head: LedgerHead | undefined): void {
  const body = canonicalJson(entry);
  const hash = sha256(body);
  const { subject, ruleId } = columnsOf(entry);
  db.run(
    "INSERT INTO receipts (id, subject, rule_id, body, hash, link, sig) VALUES (?, ?, ?, ?, unhex(?), unhex(?), zeroblob(64))",
    entry.id,
    subject,
    ruleId,
    pack(body),
    hash,
    linkOf(head?.link ?? null, { id: entry.id, hash, note: publicNoteOf(entry) }),
  );
}

/** What an entry is looked up by. */
export function columnsOf(entry: Entry): Pick<Receipt, "subject" | "ruleId"> {
  return isReceipt(entry) ? entry : { subject: "", ruleId: null };
}

export interface LedgerHead {
  id: number;
  hash: string;
  link: string;
}

/** SQL. They are stored as bytes. */
export const HASHES = "lower(hex(hash)) AS hash, lower(hex(link)) AS link";

export function ledgerHead(db: Database): LedgerHead | undefined {
  return db.get(`SELECT id, ${HASHES} FROM receipts ORDER BY id DESC LIMIT 1`);
}

export function receiptHashesAfter(db: Database, id: number, limit: number): Omit<LedgerHead, "link">[] {
  return db.all(
    "SELECT id, lower(hex(hash)) AS hash FROM receipts WHERE id > ? ORDER BY id LIMIT ?",
    id,
    limit,
  );
}

export function storeReceiptSignature(db: Database, id: number, sig: Uint8Array, keyId: number): void {
  db.run("UPDATE receipts SET sig = ?, key_id = ? WHERE id = ?", sig, keyId, id);
}

export function signingKeyId(db: Database, didKey: string): number {
  return db.value<number>("SELECT id FROM signing_keys WHERE did_key = ?", didKey) ??
    db.insert("INSERT INTO signing_keys (did_key) VALUES (?)", didKey);
}

export function signingKeys(db: Database): string[] {
  return db.column("SELECT did_key FROM signing_keys");
}

/** Keeps the rules that receipts refer to, and returns their hash. */
export function storeRules(db: Database, rules: Rules): string {
  const config = canonicalJson(rules);
  const hash = sha256(config);
  db.run("INSERT OR IGNORE INTO rule_configs (hash, config) VALUES (?, ?)", hash, config);
  return hash;
}
