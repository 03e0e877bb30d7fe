/** The head and the list of entries that anyone may read. */
import { Buffer } from "node:buffer";
import type { PublicEntry, PublicHead } from "@/lib/protocol/labels/public_ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { unpack } from "@/lib/store/sqlite/packed.ts";
import { HASHES, type LedgerHead, ledgerHead } from "./ledger.ts";
import { readReceiptRow } from "./read.ts";
import { publicNoteOf } from "./receipt.ts";
import { readSealEnd } from "./sealed_rows.ts";

export function readPublicHead(db: Database): Omit<PublicHead, "did" | "signingKey" | "servedAt"> {
  return db.snapshot(() => {
    const head = readReceiptRow(db, ledgerHead(db)?.id ?? 0);
    return {
      id: head?.id ?? 0,
      hash: head?.hash ?? null,
      signature: head ? Buffer.from(head.sig).toString("base64") : null,
      link: head?.link ?? null,
      linkSignature: readSealEnd(db)?.linkSignature ?? null,
    };
  });
}

export function publicEntriesAfter(db: Database, id: number, limit: number): PublicEntry[] {
  return db.all<LedgerHead & { body: string | null }>(
    `SELECT id, ${HASHES}, iif(subject = '', body, NULL) AS body FROM receipts WHERE id > ? ORDER BY id LIMIT ?`,
    id,
    limit,
  ).map(({ id, hash, link, body }) => ({
    id,
    hash,
    note: body ? publicNoteOf(JSON.parse(unpack(body))) : null,
    link,
  }));
}
