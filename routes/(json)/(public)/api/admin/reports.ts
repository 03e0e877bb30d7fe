import { listReports, reportBacklog } from "@/lib/store/decisions/reports.ts";
import { ResolutionInput } from "@/lib/web/api/admin_inputs.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { answerCommand, pagingIn } from "@/lib/web/desk/admin_api.ts";
import { reportFilter } from "@/lib/web/desk/filters.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service: { db } } }) {
    const filter = reportFilter(db, url.searchParams);
    return Response.json({ reports: listReports(db, filter, pagingIn(url)), ...reportBacklog(db, filter) });
  },
  async POST(ctx) {
    const { action = "resolve", ...answer } = await readJson(ctx.req, ResolutionInput);
    return await answerCommand(ctx, { type: action, ...answer });
  },
};
