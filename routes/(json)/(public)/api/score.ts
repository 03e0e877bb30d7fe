import { limitRate } from "@/lib/web/access/rate_limits.ts";
import { readBody, readForm } from "@/lib/web/api/body.ts";
import { bodyOfForm, previewScores } from "@/lib/web/api/preview.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  async POST(ctx) {
    await limitRate(ctx, "preview");
    const form = ctx.url.searchParams.get("form");
    const body = form
      ? bodyOfForm(form, Object.fromEntries(await readForm(ctx.req)))
      : await readBody(ctx.req);
    const preview = previewScores(body, ctx.state.service.config);
    if (preview.results.length + preview.unscored.length > 0) return Response.json(preview);
    const [first] = preview.problems;
    const error = first
      ? `Line ${first.line}: ${first.message}`
      : "The body holds no record that a labeler judges";
    return Response.json({ error, ...preview }, { status: 400 });
  },
};
