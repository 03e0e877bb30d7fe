import type { VNode } from "preact";
import { pinRefusal } from "@/lib/engine/commands/pins.ts";
import { listReports } from "@/lib/store/decisions/reports.ts";
import { moderatorOf } from "@/lib/web/access/sessions.ts";
import { readDossier } from "@/lib/web/desk/dossier.ts";
import type { RequestFields } from "@/lib/web/routing/types.ts";
import { ActionButton, deskOf } from "./ActionForm.tsx";
import { Done } from "./DeskFrame.tsx";
import { ItemHistory, Verdicts } from "./Evidence.tsx";
import { ReviewForm } from "./Held.tsx";
import { MarkForm, PinForm } from "./PinForms.tsx";
import { Conversation } from "./Reports.tsx";

const REPORTS_SHOWN = 3;

interface Props {
  /** A page's own props will do. */
  request: RequestFields;
  /** The judged DID or record URI, or the DID of an account that has not been judged. */
  subject: string;
}

/** A full-width card with the held verdict, the open appeals and every action. Only a moderator gets anything. */
export function SubjectActions({ request, subject }: Props): VNode | null {
  const session = moderatorOf(request);
  if (!session) return null;
  const desk = deskOf(request, session);
  const { db } = desk.service;
  const of = readDossier(db, subject);
  const { withheld, pin, mark, did } = of;
  const reports = listReports(db, { state: "open", about: subject }, { limit: REPORTS_SHOWN });
  return (
    <section class="card item moderate desk" aria-labelledby="moderate">
      <div class="desk-head">
        <h2 id="moderate">For moderators</h2>
        <p class="quiet">
          <a href={`/admin/appeals?${new URLSearchParams({ state: "all", subject })}`}>
            Its appeals and reports
          </a>
          {" · "}
          <a href="/admin">Desk</a>
        </p>
      </div>
      <Done url={request.url} />
      {of.status !== "active" && (
        <p class="notice">Only moderators see this page: the account is {of.status}.</p>
      )}
      {withheld && <Verdicts desk={desk} of={of} />}
      {withheld?.state === "quarantine" && <ReviewForm desk={desk} id={withheld.id} />}
      {reports.map((report) => <Conversation key={report.id} desk={desk} report={report} of={of} />)}
      {pin && <ActionButton desk={desk} values={{ action: "lift", subject }}>Lift the pin</ActionButton>}
      {mark && (
        <ActionButton desk={desk} values={{ action: "unmark", accounts: did }}>
          Lift the account's test mark
        </ActionButton>
      )}
      {!pinRefusal(desk.service, of.labeler, subject) && (
        <details>
          <summary>Pin a tier</summary>
          <PinForm desk={desk} of={of} />
        </details>
      )}
      {!mark && of.labeler?.scope !== "stream" && (
        <details>
          <summary>Mark the account as a test</summary>
          <MarkForm desk={desk} did={did} />
        </details>
      )}
      <ItemHistory desk={desk} of={of} />
    </section>
  );
}
