import type { SignInData } from "@/components/appeal/SignInPage.tsx";
import { refuseOtherSites } from "@/lib/web/access/sessions.ts";
import { beginSignIn, signInSite } from "@/lib/web/access/sign_in.ts";
import { readForm } from "@/lib/web/api/body.ts";
import { type Handlers, page, type PageResult, refusalPage } from "@/lib/web/routing/mod.ts";
import { ownPath } from "@/lib/web/routing/redirects.ts";

export { SignInPage as default } from "@/components/appeal/SignInPage.tsx";

export const handler: Handlers<SignInData> = {
  GET({ url, state }) {
    state.title = "Sign in";
    return page(fieldsOf(url.searchParams));
  },
  async POST(ctx) {
    refuseOtherSites(ctx);
    ctx.state.title = "Sign in";
    const fields = fieldsOf(await readForm(ctx.req));
    try {
      const site = signInSite(ctx);
      // The cookie has to be set under the name that the browser will come back to.
      if ((ctx.req.headers.get("origin") ?? site) !== site) {
        return leaveFor(`${site}/sign-in?${new URLSearchParams(fields)}`);
      }
      const { to, cookie } = await beginSignIn(ctx, fields.account, fields.back);
      return leaveFor(to.href, { "set-cookie": cookie });
    } catch (error) {
      return refusalPage(error, (error) => ({ ...fields, error }));
    }
  },
};

function fieldsOf(given: URLSearchParams): { account: string; back: string } {
  return {
    account: given.get("account")?.trim().slice(0, 500) ?? "",
    back: ownPath(given.get("back"), "/appeals"),
  };
}

/** Browsers hold a redirect after a form to `form-action 'self'`, and not a refresh. */
function leaveFor(to: string, headers: Record<string, string> = {}): PageResult<SignInData> {
  return page({ back: "", to }, { headers: { ...headers, refresh: `0; url=${to}` } });
}
