import { accountCookie, requireOwnForm } from "@/lib/web/access/sessions.ts";
import { readForm } from "@/lib/web/api/body.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";
import { ownPath, seeOther } from "@/lib/web/routing/redirects.ts";

export const handler: Handlers = {
  async POST(ctx) {
    const form = await readForm(ctx.req);
    const session = accountCookie.read(ctx);
    if (session) requireOwnForm(session, form);
    return seeOther(ownPath(form.get("back"), "/"), ...session ? [accountCookie.end(ctx)] : []);
  },
};
