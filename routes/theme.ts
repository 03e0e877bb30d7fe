import { readForm } from "@/lib/web/api/body.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";
import { ownPath, seeOther } from "@/lib/web/routing/redirects.ts";

export const handler: Handlers = {
  async POST({ req }) {
    const form = await readForm(req);
    const theme = ["light", "dark"].find((name) => name === form.get("theme")) ?? "auto";
    return seeOther(ownPath(form.get("back"), "/"), `theme=${theme}; Path=/; Max-Age=31536000; SameSite=Lax`);
  },
};
