import type { VNode } from "preact";
import { NoPassword, SignInForm } from "@/components/appeal/SignInForm.tsx";
import { Refusal } from "@/components/forms/Refusal.tsx";
import { nameOf } from "@/lib/web/access/accounts.ts";
import { tryAdminToken } from "@/lib/web/access/admin.ts";
import { accountCookie, moderatorOf, refuseOtherSites, tokenCookie } from "@/lib/web/access/sessions.ts";
import { readForm } from "@/lib/web/api/body.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";
import { ownPath, seeOther } from "@/lib/web/routing/redirects.ts";

interface Data {
  back: string;
  isRefused?: boolean;
}

export const handler: Handlers<Data> = {
  GET(ctx) {
    ctx.state.title = "Sign in";
    const back = ctx.url.searchParams.get("back");
    return back && moderatorOf(ctx)
      ? seeOther(ownPath(back, "/admin"))
      : page({ back: ownPath(back, "/admin") });
  },
  async POST(ctx) {
    refuseOtherSites(ctx);
    ctx.state.title = "Sign in";
    const form = await readForm(ctx.req);
    const back = ownPath(form.get("back"), "/admin");
    return await tryAdminToken(ctx, form.get("token")?.trim() ?? "")
      ? seeOther(back, tokenCookie.issue(ctx, {}))
      : page({ back, isRefused: true }, { status: 401 });
  },
};

export default function SignIn(request: PageProps<Data>): VNode {
  const { data: { back, isRefused }, state: { service: { config, options } } } = request;
  const { ADMIN_DIDS, ADMIN_API_TOKEN } = config;
  const account = accountCookie.read(request);
  const hasModerators = ADMIN_DIDS.length > 0;
  return (
    <section class="card narrow">
      <h1>Sign in to the desk</h1>
      {account && hasModerators && !ADMIN_DIDS.includes(account.did) && (
        <Refusal message={`You are signed in as ${nameOf(account)}, who is not a moderator here`} />
      )}
      {options.standIn
        ? <SignInForm back={back} account={options.standIn.moderator} label="Be the sample moderator" />
        : hasModerators && (
          <>
            <SignInForm back={back} />
            <NoPassword />
          </>
        )}
      {hasModerators && ADMIN_API_TOKEN && <p class="or quiet">or</p>}
      {ADMIN_API_TOKEN && (
        <form method="post" action="/admin/sign-in" class="fields">
          {isRefused && <Refusal message="That is not the admin token" />}
          <input type="hidden" name="back" value={back} />
          <label>
            Admin token <input type="password" name="token" required autocomplete="current-password" />
          </label>
          <button type="submit" class={hasModerators ? undefined : "primary"}>Sign in with the token</button>
          {options.isSample && <p class="quiet">The demo printed its token in the terminal.</p>}
        </form>
      )}
      {!hasModerators && !ADMIN_API_TOKEN && (
        <p>
          The desk is closed. To open it, set <code>ADMIN_DIDS</code> or <code>ADMIN_API_TOKEN</code>{" "}
          and restart the service.
        </p>
      )}
    </section>
  );
}
