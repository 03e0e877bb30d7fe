import { countWithheld, listWithheld } from "@/lib/store/decisions/withheld.ts";
import { ReviewInput } from "@/lib/web/api/admin_inputs.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { listLimit } from "@/lib/web/api/driftwatch_shapes.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service: { db } } }) {
    const filter = { state: "quarantine" } as const;
    return Response.json({
      quarantined: listWithheld(db, filter, listLimit(url)),
      total: countWithheld(db, filter),
    });
  },
  async POST({ req, state }) {
    const { action, ids, labeler, ruleId } = await readJson(req, ReviewInput);
    return Response.json(await state.service.commands.run({ type: action, ids, labeler, ruleId }));
  },
};
