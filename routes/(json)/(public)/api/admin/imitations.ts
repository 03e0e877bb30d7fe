import { countImitations, listImitations } from "@/lib/store/facts/site_claims.ts";
import { pagingIn } from "@/lib/web/desk/admin_api.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ url, state: { service: { db } } }) =>
    Response.json({ imitations: listImitations(db, pagingIn(url)), total: countImitations(db) }),
};
