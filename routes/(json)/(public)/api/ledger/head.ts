import { Buffer } from "node:buffer";
import { ledgerHead } from "@/lib/store/ledger/ledger.ts";
import { readReceiptRow } from "@/lib/store/ledger/read.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ state: { service: { db, config, didKey } } }) {
    const head = db.snapshot(() => readReceiptRow(db, ledgerHead(db)?.id ?? 0));
    return Response.json({
      did: config.DID,
      id: head?.id ?? 0,
      hash: head?.hash ?? null,
      signature: head ? Buffer.from(head.sig).toString("base64") : null,
      signingKey: didKey,
    });
  },
};
