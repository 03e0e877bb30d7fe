import { readShownBundle, recentReceiptIds } from "@/lib/store/ledger/read.ts";
import { decisionShape } from "@/lib/web/api/driftwatch_shapes.ts";
import { listLimit } from "@/lib/web/api/params.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service: { db } } }) {
    const ids = recentReceiptIds(db, url.searchParams.get("rule_id") || null, listLimit(url));
    return Response.json({
      decisions: ids.flatMap((id) => readShownBundle(db, id) ?? []).map(decisionShape),
    });
  },
};
