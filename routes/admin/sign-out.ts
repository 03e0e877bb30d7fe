import { requireCsrfToken, sessionCookie } from "@/lib/web/access/admin.ts";
import { readForm } from "@/lib/web/api/body.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  async POST(ctx) {
    requireCsrfToken(ctx, (await readForm(ctx.req)).get("csrf") ?? "");
    return new Response(null, {
      status: 303,
      headers: { location: "/", "set-cookie": sessionCookie(ctx, { isEnding: true }) },
    });
  },
};
