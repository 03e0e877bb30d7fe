import { readBody } from "@/lib/web/api/body.ts";
import { previewScores } from "@/lib/web/api/preview.ts";
import { limitRate } from "@/lib/web/access/rate_limits.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  async POST(ctx) {
    await limitRate(ctx, "preview");
    const preview = previewScores(await readBody(ctx.req), ctx.state.service.config);
    if (preview.results.length + preview.unscored.length > 0) return Response.json(preview);
    const [first] = preview.problems;
    const error = first
      ? `Line ${first.line}: ${first.message}`
      : "The body holds no record that a labeler judges";
    return Response.json({ error, ...preview }, { status: 400 });
  },
};
