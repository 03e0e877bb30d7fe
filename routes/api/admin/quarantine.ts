import { ReviewInput } from "@/lib/api/admin_inputs.ts";
import { readJson } from "@/lib/api/body.ts";
import { listLimit } from "@/lib/api/driftwatch_shapes.ts";
import { countWithheld, listWithheld } from "@/lib/decide/withheld.ts";
import type { Handlers } from "@/lib/web/mod.ts";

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
