import type { VNode } from "preact";
import { HttpError } from "@/lib/base/errors.ts";
import { sessionCookie, tryAdminToken } from "@/lib/web/access/admin.ts";
import { readForm } from "@/lib/web/api/body.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

export const handler: Handlers<{ isRefused: boolean }> = {
  GET({ state }) {
    state.title = "Sign in";
    return page({ isRefused: false });
  },
  async POST(ctx) {
    if (ctx.req.headers.get("sec-fetch-site") === "cross-site") {
      throw new HttpError(403, "Sign in from this site's own page");
    }
    ctx.state.title = "Sign in";
    if (!await tryAdminToken(ctx, (await readForm(ctx.req)).get("token")?.trim() ?? "")) {
      return page({ isRefused: true }, { status: 401 });
    }
    return new Response(null, {
      status: 303,
      headers: { location: "/admin", "set-cookie": sessionCookie(ctx) },
    });
  },
};

export default function SignIn(
  { data, state: { service: { config, options } } }: PageProps<{ isRefused: boolean }>,
): VNode {
  return (
    <section class="card narrow">
      <h1>Sign in</h1>
      {config.ADMIN_API_TOKEN
        ? (
          <form method="post" class="fields">
            {data.isRefused && (
              <p class="status" data-state="bad" role="alert">That is not the admin token.</p>
            )}
            <label>
              Admin token <input type="password" name="token" required autocomplete="current-password" />
            </label>
            <button type="submit" class="primary">Sign in</button>
            {options.isSample && <p class="quiet">The demo printed its token in the terminal.</p>}
          </form>
        )
        : (
          <p>
            The admin pages are closed. To open them, set <code>ADMIN_API_TOKEN</code>{" "}
            and restart the service.
          </p>
        )}
    </section>
  );
}
