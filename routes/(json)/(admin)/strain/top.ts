import { topAuthors } from "@/lib/drift/store/posts.ts";
import { clampedInteger } from "@/lib/web/api/params.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

const AMONG_NEWEST = 100_000;

export const handler: Handlers = {
  GET: ({ url, state }) =>
    Response.json(
      topAuthors(
        state.service.db,
        clampedInteger(url.searchParams.get("limit"), { fallback: 10, min: 1, max: 500 }),
        AMONG_NEWEST,
      ),
    ),
};
