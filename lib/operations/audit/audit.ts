/** Checks the ledger, the label log and what is served, and stops at the first row that is wrong. */
import { describeError } from "@/lib/base/errors.ts";
import { findSignatureProblem, storedKey } from "@/lib/engine/ledger/signatures.ts";
import { bundleOf, highestReceiptId, type ReceiptRow, receiptRowsAfter } from "@/lib/store/ledger/read.ts";
import { type Entry, isReceipt } from "@/lib/store/ledger/receipt.ts";
import { readSealEnd } from "@/lib/store/ledger/sealed_rows.ts";
import { readTrusted } from "@/lib/store/ledger/trust_file.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { findSealedRowProblem } from "./sealed.ts";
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
  /** The lines of the trust file, where that is not the one beside this database. */
  trusted?: readonly string[];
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
  /** Receipts with no inputs, for which no note has accounted so far. */
  readonly #unexplained = new Set<number>();
  #lastId = 0;

  constructor(readonly db: Database, readonly options: AuditOptions) {}

  async run(): Promise<void> {
    const { db, options } = this;
    const didKey = storedKey(db);
    expect(
      !didKey || !options.didKey || didKey === options.didKey,
      "The database was signed with another key than SIGNING_KEY. After a key change, start the service once",
    );
    const trusted = options.trusted ?? readTrusted(db.path) ?? [];
    refuse(await findSignatureProblem(db, { didKey, ownKey: options.didKey, trusted }));
    const total = highestReceiptId(db);
    for (let rows; (rows = receiptRowsAfter(db, this.#lastId, PAGE_SIZE)).length > 0;) {
      for (const row of rows) await this.#check(row);
      options.onProgress?.(this.#lastId, total);
    }
    expect(this.#lastId === total, `Receipt ${this.#lastId + 1} is missing`);
    const [unexplained] = this.#unexplained;
    // Format 1 kept no account of its purges, until the first start vouches for them.
    expect(
      !unexplained || !readSealEnd(db),
      `Receipt ${unexplained}: its inputs are gone, and no purge says so`,
    );
    refuse(findStateProblem(db) ?? await findSealedRowProblem(db));
  }

  async #check(row: ReceiptRow): Promise<void> {
    const { db, counts } = this;
    try {
      const entry: Entry = JSON.parse(row.body);
      if (isReceipt(entry)) {
        expect(entry.subject === row.subject, "its subject was changed");
        expect(row.hasInputs || entry.inputsHash === null, "its inputs are missing");
        const replay = await verifyBundle(bundleOf(db, row), { receipt: undefined, label: undefined });
        if (replay === "purged") this.#unexplained.add(row.id);
        counts[replay]++;
        counts.labels += entry.labels.length;
        counts.receipts++;
      } else {
        const purged = entry.kind === "purge" ? entry.receipts : entry.kind === "vouch" ? entry.purged : [];
        for (const id of purged) this.#unexplained.delete(id);
      }
    } catch (error) {
      throw new Mismatch(`Receipt ${row.id}: ${describeError(error)}`);
    }
    this.#lastId = row.id;
    counts.head = row.hash;
  }
}

function refuse(problem: string | undefined): void {
  expect(!problem, problem ?? "");
}
