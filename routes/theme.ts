import { readForm } from "@/lib/web/api/body.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  async POST({ req, url, redirect }) {
    const form = await readForm(req);
    const theme = form.get("theme");
    const { pathname, search } = URL.parse(form.get("back") ?? "/", url) ?? url;
    // One leading slash keeps the redirect on this site.
    const response = redirect(pathname.replace(/^\/*/, "/") + search, 303);
    response.headers.set(
      "set-cookie",
      `theme=${
        theme === "light" || theme === "dark" ? theme : "auto"
      }; Path=/; Max-Age=31536000; SameSite=Lax`,
    );
    return response;
  },
};
