/** The hash chain of receipts. Inputs are stored apart, so that purging them leaves the chain whole. */
import type { Rules } from "@/lib/config/settings.ts";
import type { Facts } from "@/lib/judge/labeler.ts";
import type { UnsignedLabel } from "@/lib/labels/label.ts";
import { appendLabel } from "@/lib/labels/log.ts";
import { splitUri } from "@/lib/source/events.ts";
import type { Database } from "@/lib/store/database.ts";
import { canonicalJson, sha256 } from "./hash.ts";
import type { Receipt } from "./receipt.ts";

export type Decision = Omit<Receipt, "id" | "previous" | "inputsHash" | "labels"> & {
  inputs: Facts;
  labels: UnsignedLabel[];
};

/** Writes a receipt together with its labels, which nothing else adds to the log. */
export function recordDecision(db: Database, { inputs, labels, ...decision }: Decision): Receipt {
  const head = db.get<{ id: number; hash: string }>("SELECT id, hash FROM receipts ORDER BY id DESC LIMIT 1");
  const id = (head?.id ?? 0) + 1;
  const facts = canonicalJson(inputs);
  const receipt: Receipt = {
    ...decision,
    id,
    previous: head?.hash ?? null,
    inputsHash: sha256(facts),
    labels: labels.map((label) => ({ ...label, seq: appendLabel(db, label, id) })),
  };
  const body = canonicalJson(receipt);
  db.run(
    "INSERT INTO receipts (id, subject, body, hash) VALUES (?, ?, ?, ?)",
    id,
    receipt.subject,
    body,
    sha256(body),
  );
  db.run(
    "INSERT INTO receipt_inputs (receipt_id, did, facts) VALUES (?, ?, ?)",
    id,
    splitUri(receipt.subject).did,
    facts,
  );
  return receipt;
}

/** Keeps the rules that receipts refer to, and returns their hash. */
export function storeRules(db: Database, rules: Rules): string {
  const config = canonicalJson(rules);
  const hash = sha256(config);
  db.run("INSERT OR IGNORE INTO rule_configs (hash, config) VALUES (?, ?)", hash, config);
  return hash;
}

export function purgeInputs(db: Database, did: string): void {
  db.run("DELETE FROM receipt_inputs WHERE did = ?", did);
}
