import { decisionShape, listLimit } from "@/lib/api/driftwatch_shapes.ts";
import { readBundle, recentReceiptIds } from "@/lib/ledger/read.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service: { db } } }) {
    const ids = recentReceiptIds(db, url.searchParams.get("rule_id") || null, listLimit(url));
    return Response.json({ decisions: ids.flatMap((id) => readBundle(db, id) ?? []).map(decisionShape) });
  },
};
