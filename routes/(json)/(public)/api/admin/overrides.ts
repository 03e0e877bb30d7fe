import { countOverrides, listOverrides } from "@/lib/store/decisions/overrides.ts";
import { PinInput } from "@/lib/web/api/admin_inputs.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { answerCommand, pagingIn } from "@/lib/web/desk/admin_api.ts";
import { pinFilter } from "@/lib/web/desk/filters.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service: { db } } }) {
    const [filter, now] = [pinFilter(db, url.searchParams), Date.now()];
    return Response.json({
      overrides: listOverrides(db, now, { ...filter, ...pagingIn(url) }),
      total: countOverrides(db, now, filter),
    });
  },
  POST: async (ctx) => answerCommand(ctx, { type: "pin", ...await readJson(ctx.req, PinInput) }),
  DELETE: (ctx) => answerCommand(ctx, { type: "lift", subject: ctx.url.searchParams.get("subject") ?? "" }),
};
