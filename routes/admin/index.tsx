import type { VNode } from "preact";
import { AdminForm } from "@/components/admin/AdminForm.tsx";
import { OperationsPanel } from "@/components/admin/Operations.tsx";
import { Appeals, Overrides, Quarantine, Rescore } from "@/components/admin/Review.tsx";
import { HttpError } from "@/lib/base/errors.ts";
import { requireCsrfToken, sessionOf } from "@/lib/web/access/admin.ts";
import { readForm } from "@/lib/web/api/body.ts";
import { type ActionOutcome, carryOut, DONE } from "@/lib/web/pages/admin_actions.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

interface Data extends ActionOutcome {
  csrfToken: string;
  error?: string;
  /** What was typed, so that a refusal or a preview does not empty the form. */
  typed?: URLSearchParams;
}

export const handler: Handlers<Data> = {
  GET(ctx) {
    const session = sessionOf(ctx);
    ctx.state.title = "Admin";
    return session ? page(session) : ctx.redirect("/admin/sign-in");
  },
  async POST(ctx) {
    const typed = await readForm(ctx.req);
    const csrfToken = typed.get("csrf") ?? "";
    requireCsrfToken(ctx, csrfToken);
    ctx.state.title = "Admin";
    try {
      const { preview } = await carryOut(ctx.state.service, typed);
      return preview
        ? page({ csrfToken, typed, preview })
        : ctx.redirect(`/admin?done=${typed.get("action")}`, 303);
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      return page({ csrfToken, typed, error: error.message }, { status: error.status });
    }
  },
};

export default function Admin(
  { data: { csrfToken, error, typed, preview }, url, state: { service } }: PageProps<Data>,
): VNode {
  const done = DONE.get(url.searchParams.get("done") ?? "");
  const shared = { service, csrfToken, typed };
  return (
    <>
      <div class="heading">
        <h1>Admin</h1>
        <AdminForm csrfToken={csrfToken} to="/admin/sign-out">
          <button type="submit">Sign out</button>
        </AdminForm>
      </div>
      {error && <p class="status" data-state="bad" role="alert">{error}</p>}
      {done && <p class="status" data-state="good" role="status">{done}</p>}
      <Quarantine {...shared} />
      <Appeals {...shared} />
      <Overrides {...shared} />
      <Rescore {...shared} preview={preview} />
      <OperationsPanel service={service} />
    </>
  );
}
