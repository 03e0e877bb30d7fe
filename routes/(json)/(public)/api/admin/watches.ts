import { z } from "zod";
import { factChecksIn } from "@/lib/drift/input/fact_checks.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { changeWatches } from "@/lib/web/api/clusters.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  async POST(ctx) {
    const body = await readJson(ctx.req, z.unknown());
    const checks = factChecksIn(body);
    return Response.json(
      await changeWatches(ctx, "watch", { claims: checks.length > 0 ? checks : [body].flat() }),
    );
  },
  DELETE: async (ctx) =>
    Response.json(await changeWatches(ctx, "unwatch", { id: Number(ctx.url.searchParams.get("id")) })),
};
