import { isAdmin } from "@/lib/web/access/admin.ts";
import { readVisibleBundle } from "@/lib/web/api/subject_view.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: async (ctx) =>
    Response.json(readVisibleBundle(ctx.state.service.db, ctx.params.id ?? "", await isAdmin(ctx))),
};
