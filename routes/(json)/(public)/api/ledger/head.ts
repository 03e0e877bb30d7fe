import { isoTime } from "@/lib/base/clock.ts";
import type { PublicHead } from "@/lib/protocol/labels/public_ledger.ts";
import { readPublicHead } from "@/lib/store/ledger/public_list.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ state: { service: { db, config, didKey } } }) {
    const head: PublicHead = {
      did: config.DID,
      ...readPublicHead(db),
      signingKey: didKey,
      servedAt: isoTime(Date.now()),
    };
    return Response.json(head);
  },
};
