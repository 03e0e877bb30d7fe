import { listOverrides } from "@/lib/store/decisions/overrides.ts";
import { PinInput } from "@/lib/web/api/admin_inputs.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { listLimit } from "@/lib/web/api/driftwatch_shapes.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ url, state }) =>
    Response.json({ overrides: listOverrides(state.service.db, Date.now(), listLimit(url)) }),
  POST: async ({ req, state }) =>
    Response.json(await state.service.commands.run({ type: "pin", ...await readJson(req, PinInput) })),
  DELETE: async ({ url, state }) =>
    Response.json(
      await state.service.commands.run({ type: "lift", subject: url.searchParams.get("subject") ?? "" }),
    ),
};
