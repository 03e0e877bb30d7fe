import { ledgerHead } from "@/lib/store/ledger/ledger.ts";
import { readBundle } from "@/lib/store/ledger/read.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ state: { service: { db, config, didKey } } }) {
    const head = db.snapshot(() => readBundle(db, ledgerHead(db)?.id ?? 0));
    return Response.json({
      did: config.DID,
      id: head?.receipt.id ?? 0,
      hash: head?.hash ?? null,
      signature: head?.signature ?? null,
      signingKey: didKey,
    });
  },
};
