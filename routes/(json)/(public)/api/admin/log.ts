import { countActions, listActions } from "@/lib/store/decisions/actions.ts";
import { pagingIn } from "@/lib/web/desk/admin_api.ts";
import { actionFilter } from "@/lib/web/desk/filters.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service: { db } } }) {
    const filter = actionFilter(db, url.searchParams);
    return Response.json({
      actions: listActions(db, filter, pagingIn(url)),
      total: countActions(db, filter),
    });
  },
};
