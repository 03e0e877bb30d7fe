import { z } from "zod";
import { readJson } from "@/lib/api/body.ts";
import { listLimit } from "@/lib/api/driftwatch_shapes.ts";
import { countWithheld, listWithheld } from "@/lib/decide/withheld.ts";
import type { Handlers } from "@/lib/web/mod.ts";

const Review = z.object({
  action: z.enum(["release", "reject"]),
  ids: z.array(z.int()).min(1).optional(),
  all: z.literal(true).optional(),
  labeler: z.string().optional(),
  ruleId: z.string().optional(),
}).strict().refine(({ ids, all }) => !ids !== !all, "Give either ids or all: true");

export const handler: Handlers = {
  GET({ url, state: { service: { db } } }) {
    const filter = { state: "quarantine" } as const;
    return Response.json({
      quarantined: listWithheld(db, filter, listLimit(url)),
      total: countWithheld(db, filter),
    });
  },
  async POST({ req, state }) {
    const { action, ids, labeler, ruleId } = await readJson(req, Review);
    return Response.json(await state.service.commands.run({ type: action, ids, labeler, ruleId }));
  },
};
