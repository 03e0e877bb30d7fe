/** The hash chain of receipts. Inputs are stored apart, so that purging them leaves the chain whole. */
import { canonicalJson, sha256 } from "@/lib/base/hash.ts";
import type { Rules } from "@/lib/config/settings.ts";
import type { Facts } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { appendLabel, type NewLabel } from "@/lib/store/labels/log.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { Receipt } from "./receipt.ts";

export type Decision = Omit<Receipt, "id" | "previous" | "inputsHash" | "labels"> & {
  inputs: Facts | null;
  labels: NewLabel[];
};

/** Writes a receipt together with its labels, which nothing else adds to the log. */
export function recordDecision(db: Database, { inputs, labels, ...decision }: Decision): Receipt {
  const head = ledgerHead(db);
  const id = (head?.id ?? 0) + 1;
  const facts = inputs && canonicalJson(inputs);
  const receipt: Receipt = {
    ...decision,
    id,
    previous: head?.hash ?? null,
    inputsHash: facts && sha256(facts),
    labels: labels.map(({ sig, ...label }) => ({ ...label, seq: appendLabel(db, { ...label, sig }, id) })),
  };
  const body = canonicalJson(receipt);
  const { subject } = receipt;
  db.run(
    "INSERT INTO receipts (id, subject, rule_id, body, hash, sig) VALUES (?, ?, ?, ?, ?, zeroblob(64))",
    id,
    subject,
    receipt.ruleId,
    body,
    sha256(body),
  );
  if (facts) {
    db.run(
      "INSERT INTO receipt_inputs (receipt_id, did, facts) VALUES (?, ?, ?)",
      id,
      splitUri(subject).did,
      facts,
    );
  }
  return receipt;
}

export function ledgerHead(db: Database): { id: number; hash: string } | undefined {
  return db.get("SELECT id, hash FROM receipts ORDER BY id DESC LIMIT 1");
}

export function receiptHashesAfter(db: Database, id: number, limit: number): { id: number; hash: string }[] {
  return db.all("SELECT id, hash FROM receipts WHERE id > ? ORDER BY id LIMIT ?", id, limit);
}

export function storeReceiptSignature(db: Database, id: number, sig: Uint8Array, keyId: number): void {
  db.run("UPDATE receipts SET sig = ?, key_id = ? WHERE id = ?", sig, keyId, id);
}

/** Keeps the rules that receipts refer to, and returns their hash. */
export function storeRules(db: Database, rules: Rules): string {
  const config = canonicalJson(rules);
  const hash = sha256(config);
  db.run("INSERT OR IGNORE INTO rule_configs (hash, config) VALUES (?, ?)", hash, config);
  return hash;
}

export function purgeInputs(db: Database, did: string): void {
  db.run("UPDATE receipt_inputs SET facts = NULL WHERE did = ?", did);
}

/** Keeps them for the audit, but out of public view even if the record is written again. */
export function withdrawInputsOf(db: Database, subject: string, uri: string): void {
  db.run(
    "UPDATE receipt_inputs SET withdrawn = 1 WHERE receipt_id IN (SELECT id FROM receipts WHERE subject = ?) AND instr(facts, ?)",
    subject,
    `"uri":${JSON.stringify(uri)}`,
  );
}

export function areInputsWithdrawn(db: Database, receiptId: number): boolean {
  return db.value("SELECT withdrawn FROM receipt_inputs WHERE receipt_id = ?", receiptId) === 1;
}

export function purgeInputsOfSubject(db: Database, subject: string): void {
  db.run(
    "UPDATE receipt_inputs SET facts = NULL WHERE receipt_id IN (SELECT id FROM receipts WHERE subject = ?)",
    subject,
  );
}
