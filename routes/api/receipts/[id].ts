import { readVisibleBundle } from "@/lib/api/subject_view.ts";
import { isAdmin } from "@/lib/auth/admin.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = {
  GET: async (ctx) =>
    Response.json(readVisibleBundle(ctx.state.service.db, ctx.params.id ?? "", await isAdmin(ctx))),
};
