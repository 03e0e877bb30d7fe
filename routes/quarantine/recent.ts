import { listLimit, quarantineShape } from "@/lib/api/driftwatch_shapes.ts";
import { listWithheld } from "@/lib/decide/withheld.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = {
  GET: ({ url, state: { service } }) =>
    Response.json({
      quarantined: listWithheld(service.db, { state: "quarantine" }, listLimit(url)).map(quarantineShape),
    }),
};
