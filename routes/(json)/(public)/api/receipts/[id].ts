import { bundleJson } from "@/lib/store/ledger/read.ts";
import { isAdmin } from "@/lib/web/access/admin.ts";
import { readVisibleReceipt } from "@/lib/web/api/visibility.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  async GET(ctx) {
    const { db } = ctx.state.service;
    const asker = { isAdmin: await isAdmin(ctx), subject: ctx.url.searchParams.get("subject") };
    const json = db.snapshot(() => bundleJson(db, readVisibleReceipt(db, ctx.params.id ?? "", asker)));
    return new Response(json, { headers: { "content-type": "application/json" } });
  },
};
