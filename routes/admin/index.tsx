import type { VNode } from "preact";
import type { Desk } from "@/components/admin/ActionForm.tsx";
import { DeskFrame } from "@/components/admin/DeskFrame.tsx";
import { Overview } from "@/components/admin/Overview.tsx";
import { MarkForm, PinForm } from "@/components/admin/PinForms.tsx";
import { ReportItem } from "@/components/admin/Reports.tsx";
import { RescoreForm, RescorePreview } from "@/components/admin/Rescore.tsx";
import { Words } from "@/components/appeal/Words.tsx";
import type { Preview } from "@/lib/engine/decide/what_if.ts";
import { readReport } from "@/lib/store/decisions/reports.ts";
import { moderatorOf, requireOwnForm } from "@/lib/web/access/sessions.ts";
import { readForm } from "@/lib/web/api/body.ts";
import { carryOut, previewFrom } from "@/lib/web/desk/actions.ts";
import { type DeskData, deskPage, noFilter } from "@/lib/web/desk/desk_page.ts";
import { type Handlers, page, type PageProps, refusalPage } from "@/lib/web/routing/mod.ts";
import { ownPath, seeOther } from "@/lib/web/routing/redirects.ts";

interface Data extends Omit<DeskData, "filter"> {
  /** What was typed, so that a refusal or a preview does not empty the form. */
  typed?: URLSearchParams;
  preview?: Preview;
}

/** Every form of the desk is posted here, and names the page to go back to. */
export const handler: Handlers<Data> = {
  GET: deskPage("Desk", noFilter),
  async POST(ctx) {
    const { state } = ctx;
    const typed = await readForm(ctx.req);
    const session = requireOwnForm(moderatorOf(ctx), typed);
    try {
      if (typed.get("action") === "preview") {
        state.title = "Preview of a rescore";
        return page({ session, typed, preview: await previewFrom(state.service, typed) });
      }
      const done = await carryOut(state.service, typed, session);
      const back = new URL(backOf(typed), ctx.url);
      for (const [key, value] of done) back.searchParams.set(key, value);
      return seeOther(back.pathname + back.search);
    } catch (error) {
      state.title = "That did not work";
      return refusalPage(error, (error) => ({ session, typed, error }));
    }
  },
};

function backOf(typed: URLSearchParams | undefined): string {
  return ownPath(typed?.get("back"), "/admin");
}

export default function Admin(request: PageProps<Data>): VNode {
  const { session, typed, preview } = request.data;
  const desk = { service: request.state.service, session, typed, back: backOf(typed) };
  return (
    <DeskFrame request={request}>
      {preview && <RescorePreview desk={desk} preview={preview} />}
      {typed
        ? (
          <>
            <FormAgain desk={desk} typed={typed} />
            <p>
              <a href={desk.back}>Go back</a>
            </p>
          </>
        )
        : <Overview desk={desk} />}
    </DeskFrame>
  );
}

function FormAgain({ desk, typed }: { desk: Desk; typed: URLSearchParams }): VNode | null {
  const action = typed.get("action") ?? "";
  const Form = new Map([["pin", PinForm], ["mark", MarkForm], ["preview", RescoreForm]]).get(action);
  if (Form) {
    return (
      <div class="card item">
        <Form desk={desk} />
      </div>
    );
  }
  const report = ["grant", "decline", "resolve"].includes(action) &&
    readReport(desk.service.db, Number(typed.get("id")) || 0);
  if (!report) return null;
  const reply = typed.get("reply");
  return (
    <>
      <ReportItem desk={desk} report={report} />
      {report.outcome && reply && <Words caption="Your reply, which was not sent" text={reply} />}
    </>
  );
}
