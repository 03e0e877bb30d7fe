import { listReports } from "@/lib/store/decisions/reports.ts";
import { ResolutionInput } from "@/lib/web/api/admin_inputs.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { listLimit } from "@/lib/web/api/driftwatch_shapes.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ url, state }) =>
    Response.json({
      reports: listReports(state.service.db, {
        all: url.searchParams.get("all") === "true",
        limit: listLimit(url),
      }),
    }),
  POST: async ({ req, state }) =>
    Response.json(
      await state.service.commands.run({ type: "resolve", ...await readJson(req, ResolutionInput) }),
    ),
};
