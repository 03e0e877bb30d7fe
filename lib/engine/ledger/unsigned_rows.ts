/** The labels and receipts that have yet to be signed, from a position on. */
import {
  bytesToSign,
  type Claim,
  type Signable,
  type SigningClient,
} from "@/lib/protocol/labels/shared_signing.ts";
import type { Signer } from "@/lib/protocol/labels/signer.ts";
import { storeLabelSignature, unsignedLabelsAfter } from "@/lib/store/labels/log.ts";
import {
  ledgerHead,
  receiptHashesAfter,
  signingKeyId,
  storeReceiptSignature,
} from "@/lib/store/ledger/ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** Fewer receipts are signed in less time than asking takes to pay off. */
const FEWEST_ASKED = 16;

export interface Position {
  seq: number;
  receiptId: number;
}

interface Stretch {
  /** Those of the labels, which come first in `items`. */
  seqs: number[];
  items: Signable[];
  claim?: Claim;
}

export class UnsignedRows {
  readonly #stretches: Stretch[] = [];

  constructor(
    readonly db: Database,
    readonly signatory: { DID: string; signer: Signer },
    public after: Position,
  ) {}

  /** Has another thread start on the rows so far. None of them may be undone afterwards, except with all the rest. */
  offerTo(helper: SigningClient): void {
    if ((ledgerHead(this.db)?.id ?? 0) - this.after.receiptId < FEWEST_ASKED) return;
    const stretch = this.#readOn(-1);
    if (stretch) stretch.claim = helper.ask(stretch.items);
  }

  /** Signs what was offered, and up to `limit` more labels and as many receipts. Says whether there were any. */
  async sign(limit = -1): Promise<boolean> {
    const { db, signatory: { signer } } = this;
    this.#readOn(limit);
    if (this.#stretches.length === 0) return false;
    const keyId = signingKeyId(db, signer.didKey);
    // From the end, while the other thread works from the start.
    for (let stretch; (stretch = this.#stretches.pop());) {
      const ready = stretch.claim?.();
      for (const [at, item] of stretch.items.entries()) {
        const signature = ready?.[at] ?? await signer.sign(bytesToSign(item));
        if ("hash" in item) storeReceiptSignature(db, item.id, signature, keyId);
        else storeLabelSignature(db, stretch.seqs[at] as number, signature, keyId);
      }
    }
    return true;
  }

  #readOn(limit: number): Stretch | undefined {
    const { db, after } = this;
    const labels = unsignedLabelsAfter(db, after.seq, limit);
    const receipts = receiptHashesAfter(db, after.receiptId, limit);
    if (labels.length + receipts.length === 0) return undefined;
    this.after = { seq: labels.at(-1)?.seq ?? after.seq, receiptId: receipts.at(-1)?.id ?? after.receiptId };
    // An imported log may hold an earlier identity's labels, which are not ours to sign.
    const own = labels.filter(({ label }) => label.src === this.signatory.DID);
    const stretch = {
      seqs: own.map(({ seq }) => seq),
      items: [...own.map(({ label }) => label), ...receipts],
    };
    this.#stretches.push(stretch);
    return stretch;
  }
}
