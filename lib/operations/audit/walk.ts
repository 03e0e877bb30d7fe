/** Goes through the ledger in order: it replays each receipt, and holds what is stored beside it to the notes. */
import { describeError } from "@/lib/base/errors.ts";
import type { PlacedNote } from "@/lib/protocol/lookups/ledger_client.ts";
import { retiredSeq } from "@/lib/store/labels/log.ts";
import { columnsOf } from "@/lib/store/ledger/ledger.ts";
import { bundleOf, highestReceiptId, type ReceiptRow, receiptRowsAfter } from "@/lib/store/ledger/read.ts";
import {
  type Entry,
  isReceipt,
  type NoteEntry,
  publicNoteOf,
  type Receipt,
} from "@/lib/store/ledger/receipt.ts";
import { readSealEnd } from "@/lib/store/ledger/sealed_rows.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { expect, Mismatch, runningLabelerOf, verifyBundle } from "./verify.ts";

/** Inputs of format 1 can be megabytes each. */
const PAGE_SIZE = 100;

export class Walk {
  readonly counts = {
    receipts: 0,
    labels: 0,
    replayed: 0,
    imported: 0,
    purged: 0,
    olderRules: 0,
    /** Of the records in the receipts' inputs. */
    cids: { recomputed: 0, notRecomputed: 0 },
    /** The hash of the last entry that passed. */
    head: null as string | null,
  };
  readonly notes: PlacedNote[] = [];
  readonly started = new Set<string>();
  retiredId = 0;
  lastId = 0;
  /** Receipts with no inputs, for which no note has accounted so far. */
  readonly #unexplained = new Set<number>();
  #retiredSeq = 0;

  constructor(readonly db: Database) {}

  async run(onProgress?: (done: number, total: number) => void): Promise<void> {
    const { db } = this;
    const total = highestReceiptId(db);
    for (let rows; (rows = receiptRowsAfter(db, this.lastId, PAGE_SIZE)).length > 0;) {
      for (const row of rows) {
        await this.#check(row).catch((error) => {
          throw new Mismatch(`Receipt ${row.id}: ${describeError(error)}`);
        });
        this.lastId = row.id;
        this.counts.head = row.hash;
      }
      onProgress?.(this.lastId, total);
    }
    expect(this.lastId === total, `Receipt ${this.lastId + 1} is missing`);
    expect(!db.get("SELECT 1 FROM receipts WHERE id < 1"), "A receipt comes before the first");
    // Format 1 kept no account of either, until the first start vouches for them.
    if (!readSealEnd(db)) return this.#noteRetirement(retiredSeq(db));
    const [unexplained] = this.#unexplained;
    expect(!unexplained, `Receipt ${unexplained}: its inputs are gone, and no purge says so`);
    expect(
      retiredSeq(db) === this.#retiredSeq,
      `Labels up to ${
        retiredSeq(db)
      } are marked as retired, but the ledger retires those up to ${this.#retiredSeq}`,
    );
  }

  async #check(row: ReceiptRow): Promise<void> {
    const entry: Entry = JSON.parse(row.body);
    const { subject, ruleId } = columnsOf(entry);
    expect(row.subject === subject, "its subject was changed");
    expect(row.ruleId === ruleId, "its rule_id was changed");
    if (isReceipt(entry)) await this.#checkReceipt(row, entry);
    else this.#checkNote(entry);
  }

  async #checkReceipt(row: ReceiptRow, receipt: Receipt): Promise<void> {
    const { db, counts } = this;
    expect(row.hasInputs || receipt.inputsHash === null, "its inputs are missing");
    expect(!row.hasInputs || receipt.inputsHash !== null, "it has inputs that it does not name");
    for (const { seq } of receipt.labels) {
      const isFiled = db.get("SELECT 1 FROM labels WHERE seq = ? AND receipt_id = ?", seq, row.id);
      expect(isFiled, `label ${seq} names another receipt`);
    }
    const { replay, cids } = await verifyBundle(bundleOf(db, row));
    if (replay === "purged") this.#unexplained.add(row.id);
    if (runningLabelerOf(receipt) && receipt.format) this.started.add(receipt.labeler);
    for (const check of cids) counts.cids[check === "recomputed" ? check : "notRecomputed"]++;
    counts[replay]++;
    counts.labels += receipt.labels.length;
    counts.receipts++;
  }

  #checkNote(entry: NoteEntry): void {
    const note = publicNoteOf(entry);
    if (note) this.notes.push({ ...note, id: entry.id });
    if (entry.kind === "retire") [this.#retiredSeq, this.retiredId] = [entry.seq, entry.id];
    if (entry.kind === "vouch") this.#noteRetirement(entry.retiredSeq);
    const purged = entry.kind === "purge" ? entry.receipts : entry.kind === "vouch" ? entry.purged : [];
    for (const id of purged) {
      expect(this.#unexplained.delete(id), `it purged the inputs of receipt ${id}, which are still there`);
    }
  }

  /** Format 1 does not say at which receipt that was, so all that it wrote are excused. */
  #noteRetirement(seq: number): void {
    this.#retiredSeq = seq;
    if (seq > 0) this.retiredId = this.lastId + 1;
  }
}
