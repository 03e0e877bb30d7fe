import type { SignInData } from "@/components/appeal/SignInPage.tsx";
import { accountCookie } from "@/lib/web/access/sessions.ts";
import { attemptCookie, finishSignIn } from "@/lib/web/access/sign_in.ts";
import { type Handlers, refusalPage } from "@/lib/web/routing/mod.ts";
import { seeOther } from "@/lib/web/routing/redirects.ts";

export { SignInPage as default } from "@/components/appeal/SignInPage.tsx";

export const handler: Handlers<SignInData> = {
  async GET(ctx) {
    ctx.state.title = "Sign in";
    const attempt = attemptCookie.read(ctx);
    const back = attempt?.back ?? "/appeals";
    try {
      return seeOther(
        back,
        accountCookie.issue(ctx, await finishSignIn(ctx, attempt)),
        attemptCookie.end(ctx),
      );
    } catch (error) {
      return refusalPage(error, (error) => ({ back, account: attempt?.handle ?? attempt?.did, error }));
    }
  },
};
