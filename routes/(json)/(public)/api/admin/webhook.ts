import { readAnnounced } from "@/lib/store/decisions/announced.ts";
import { answerCommand } from "@/lib/web/desk/admin_api.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ state: { service: { db, notifier } } }) =>
    Response.json({
      isSet: notifier !== undefined,
      failure: notifier?.failure ?? null,
      deliveredAt: readAnnounced(db).deliveredAt,
    }),
  POST: (ctx) => answerCommand(ctx, { type: "test-webhook" }),
};
