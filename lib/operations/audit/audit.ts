/** Walks the ledger and the label log side by side, and stops at the first row that is wrong. */
import { describeError } from "@/lib/base/errors.ts";
import { sha256 } from "@/lib/base/hash.ts";
import { createVerifier, type Verifier } from "@/lib/protocol/labels/signer.ts";
import { labelsAfter, retiredSeq } from "@/lib/store/labels/log.ts";
import { bundleOf, highestReceiptId, type ReceiptRow, receiptRowsAfter } from "@/lib/store/ledger/read.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta } from "@/lib/store/sqlite/meta.ts";
import { findStateProblem } from "./state.ts";
import { expect, Mismatch, type Replay, verifyBundle } from "./verify.ts";

const PAGE_SIZE = 1000;

export interface AuditResult extends Record<Replay, number> {
  ok: boolean;
  problem: string | null;
  receipts: number;
  labels: number;
  /** The hash of the last receipt that passed. */
  head: string | null;
}

export interface AuditOptions {
  /** The key that must have signed. Without it, the one that the database names is believed. */
  didKey?: string;
  onProgress?(done: number, total: number): void;
}

export async function audit(db: Database, options: AuditOptions = {}): Promise<AuditResult> {
  const walk = new Walk(db, options);
  db.run("BEGIN");
  try {
    await walk.run();
    return { ok: true, problem: null, ...walk.counts };
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    return { ok: false, problem: error.message, ...walk.counts };
  } finally {
    db.run("COMMIT");
  }
}

class Walk {
  readonly counts = {
    receipts: 0,
    labels: 0,
    replayed: 0,
    imported: 0,
    purged: 0,
    olderRules: 0,
    head: null as string | null,
  };
  #lastSeq = 0;
  #verifier: Verifier | undefined;

  constructor(readonly db: Database, readonly options: AuditOptions) {}

  async run(): Promise<void> {
    const { db, counts, options } = this;
    const signedWith = readMeta(db, "signed_with");
    const didKey = options.didKey ?? signedWith;
    expect(
      !signedWith || signedWith === didKey,
      "The database was signed with another key than SIGNING_KEY. After a key change, start the service once",
    );
    this.#verifier = didKey ? await createVerifier(didKey) : undefined;
    const total = highestReceiptId(db);
    for (let rows; (rows = receiptRowsAfter(db, counts.receipts, PAGE_SIZE)).length > 0;) {
      for (const row of rows) await this.#check(row, signedWith !== undefined);
      options.onProgress?.(counts.receipts, total);
    }
    expect(counts.receipts === total, `Receipt ${counts.receipts + 1} is missing`);
    const [extra] = labelsAfter(db, this.#lastSeq, 1);
    expect(!extra, `Label ${extra?.seq} has no receipt`);
    const problem = findStateProblem(db);
    expect(!problem, problem ?? "");
  }

  async #check(row: ReceiptRow, isAllSigned: boolean): Promise<void> {
    const { db, counts } = this;
    expect(row.id === counts.receipts + 1, `Receipt ${counts.receipts + 1} is missing`);
    try {
      expect(sha256(row.body) === row.hash, "its content does not match its hash");
      const bundle = bundleOf(db, row);
      const { receipt } = bundle;
      expect(receipt.id === row.id, `it holds receipt ${receipt.id}, so rows were reordered`);
      expect(receipt.previous === counts.head, "it does not follow the receipt before it");
      expect(receipt.subject === row.subject, "its subject was changed");
      expect(row.hasInputs || receipt.inputsHash === null, "its inputs are missing");
      for (const { seq } of receipt.labels) {
        const next = labelsAfter(db, this.#lastSeq, 1)[0]?.seq ?? Infinity;
        expect(next >= seq, `label ${next}, which comes before its labels, has no receipt`);
        expect(next === seq, `label ${seq} is missing`);
        this.#lastSeq = seq;
      }
      // Imported rows are signed at the next start, and a replaced local identity's key is gone.
      const awaitsSigning = !isAllSigned && row.didKey === null && receipt.inputsHash === null;
      const isRetired = this.#lastSeq <= retiredSeq(db);
      const verifier = awaitsSigning ? undefined : this.#verifier;
      expect(awaitsSigning || verifier, "there is no key to check it with. Set SIGNING_KEY");
      counts[await verifyBundle(bundle, { receipt: verifier, label: isRetired ? undefined : verifier })]++;
      counts.labels += receipt.labels.length;
    } catch (error) {
      throw new Mismatch(`Receipt ${row.id}: ${describeError(error)}`);
    }
    counts.receipts++;
    counts.head = row.hash;
  }
}
