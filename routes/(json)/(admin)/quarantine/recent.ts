import { listWithheld } from "@/lib/store/decisions/withheld.ts";
import { quarantineShape } from "@/lib/web/api/driftwatch_shapes.ts";
import { listLimit } from "@/lib/web/api/params.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ url, state: { service } }) =>
    Response.json({
      quarantined: listWithheld(service.db, { state: "quarantine" }, listLimit(url)).map(quarantineShape),
    }),
};
