/** Signs labels and receipts: the new ones of each transaction, and all of them after a key change. */
import { logger } from "@/lib/base/log.ts";
import { signedBytes } from "@/lib/protocol/labels/label.ts";
import type { Signer } from "@/lib/protocol/labels/signer.ts";
import { headSeq, labelsAfter, retiredSeq, storeLabelSignature } from "@/lib/store/labels/log.ts";
import { ledgerHead, receiptHashesAfter, storeReceiptSignature } from "@/lib/store/ledger/ledger.ts";
import { signedReceiptBytes } from "@/lib/store/ledger/receipt.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, removeMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";

const RESIGN_BATCH = 5000;

export interface Position {
  seq: number;
  receiptId: number;
}

export function currentPosition(db: Database): Position {
  return { seq: headSeq(db), receiptId: ledgerHead(db)?.id ?? 0 };
}

/** Signs up to `limit` labels and as many receipts after a position, and returns how far it got. */
export async function signAfter(
  db: Database,
  { signer, did }: { signer: Signer; did: string },
  after: Position,
  limit = -1,
): Promise<Position | undefined> {
  const labels = labelsAfter(db, after.seq, limit);
  const receipts = receiptHashesAfter(db, after.receiptId, limit);
  if (labels.length + receipts.length === 0) return undefined;
  db.run("INSERT OR IGNORE INTO signing_keys (did_key) VALUES (?)", signer.didKey);
  const keyId = db.value<number>("SELECT id FROM signing_keys WHERE did_key = ?", signer.didKey) as number;
  // An imported log may hold an earlier identity's labels, which are not ours to sign.
  for (const { seq, label } of labels.filter(({ label }) => label.src === did)) {
    storeLabelSignature(db, seq, await signer.sign(signedBytes(label)), keyId);
  }
  for (const { id, hash } of receipts) {
    storeReceiptSignature(db, id, await signer.sign(signedReceiptBytes(id, hash)), keyId);
  }
  return { seq: labels.at(-1)?.seq ?? after.seq, receiptId: receipts.at(-1)?.id ?? after.receiptId };
}

/** Signatures are deterministic, so a label that this key signed before keeps the very same bytes. */
export async function resignIfKeyChanged(
  db: Database,
  identity: { signer: Signer; did: string },
): Promise<void> {
  if (readMeta(db, "signed_with") === identity.signer.didKey) return;
  requireResigning(db);
  let position: Position | undefined = { seq: retiredSeq(db), receiptId: 0 };
  while (position) {
    const after: Position = position;
    position = await db.transactionAsync(() => signAfter(db, identity, after, RESIGN_BATCH));
    if (position) {
      logger("signer").info("Signing stored labels with the current key", {
        upTo: position.seq,
        of: headSeq(db),
      });
    }
  }
  writeMeta(db, "signed_with", identity.signer.didKey);
}

export function requireResigning(db: Database): void {
  removeMeta(db, "signed_with");
}
