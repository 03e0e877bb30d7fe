import { PinInput } from "@/lib/api/admin_inputs.ts";
import { readJson } from "@/lib/api/body.ts";
import { listLimit } from "@/lib/api/driftwatch_shapes.ts";
import { listOverrides } from "@/lib/facts/overrides.ts";
import type { Handlers } from "@/lib/web/mod.ts";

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
