import { accountCookie, moderatorOf, requireOwnForm, tokenCookie } from "@/lib/web/access/sessions.ts";
import { readForm } from "@/lib/web/api/body.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";
import { seeOther } from "@/lib/web/routing/redirects.ts";

export const handler: Handlers = {
  async POST(ctx) {
    requireOwnForm(moderatorOf(ctx), await readForm(ctx.req));
    return seeOther("/", tokenCookie.end(ctx), accountCookie.end(ctx));
  },
};
