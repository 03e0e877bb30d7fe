import { lastArrival, listWithheld, withheldBacklog } from "@/lib/store/decisions/withheld.ts";
import { ReviewInput } from "@/lib/web/api/admin_inputs.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { answerCommand, pagingIn } from "@/lib/web/desk/admin_api.ts";
import { quarantineFilter } from "@/lib/web/desk/filters.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service: { db } } }) {
    const filter = { ...quarantineFilter(db, url.searchParams), upTo: lastArrival(db) };
    const { limit, offset } = pagingIn(url);
    return Response.json({
      quarantined: listWithheld(db, filter, limit, offset),
      ...withheldBacklog(db, filter),
      upTo: filter.upTo,
    });
  },
  async POST(ctx) {
    const { action, all: _all, ...filter } = await readJson(ctx.req, ReviewInput);
    return await answerCommand(ctx, { type: action, ...filter });
  },
};
