import { isAdmin } from "@/lib/web/access/admin.ts";
import { readSubjectView } from "@/lib/web/api/subject_view.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  async GET(ctx) {
    const { current, ...view } = readSubjectView(
      ctx.state.service,
      ctx.params.subject ?? "",
      await isAdmin(ctx),
    );
    return Response.json({ tier: null, ...current, ...view });
  },
};
