import type { VNode } from "preact";
import { DeskFrame } from "@/components/admin/DeskFrame.tsx";
import { ActionButton, deskOf } from "@/components/admin/ActionForm.tsx";
import { Choice, Filters, SubjectField } from "@/components/admin/Filters.tsx";
import { ReportItem } from "@/components/admin/Reports.tsx";
import { Pager } from "@/components/forms/Pager.tsx";
import { listMutes } from "@/lib/store/decisions/mutes.ts";
import { listReports, reportBacklog, type ReportFilter } from "@/lib/store/decisions/reports.ts";
import { type DeskData, deskPage } from "@/lib/web/desk/desk_page.ts";
import { reportFilter } from "@/lib/web/desk/filters.ts";
import { pageOf } from "@/lib/web/desk/paging.ts";
import { actorName, backlogText, waited } from "@/lib/web/desk/wording.ts";
import type { Handlers, PageProps } from "@/lib/web/routing/mod.ts";

type Data = DeskData<ReportFilter>;

const MUTES_SHOWN = 200;

export const handler: Handlers<Data> = { GET: deskPage("Appeals", reportFilter) };

export default function Appeals(request: PageProps<Data>): VNode {
  const { url, data: { session, filter }, state: { service: { db } } } = request;
  const desk = deskOf(request, session);
  const { total, oldestAt } = reportBacklog(db, filter);
  const paging = pageOf(url, total);
  const isQueue = filter.state === "open";
  const mutes = filter.state === "muted" ? listMutes(db, { limit: MUTES_SHOWN }) : [];
  return (
    <DeskFrame request={request}>
      <Filters>
        <Choice
          label="State"
          name="state"
          value={filter.state}
          options={[["open", "Open"], ["resolved", "Answered"], ["muted", "Muted"], ["all", "All"]]}
        />
        <Choice
          label="Kind"
          name="kind"
          value={filter.kind}
          options={[["", "Any"], ["appeal", "Appeals"], ["report", "Reports"]]}
        />
        <SubjectField label="About" name="subject" url={url} />
      </Filters>
      {mutes.map(({ did, createdAt }) => (
        <div key={did} class="card item with-button">
          <span>
            <b>{actorName(db, did)}</b> has been muted for {waited(createdAt)}.
          </span>
          <ActionButton desk={desk} values={{ action: "unmute", account: did }}>Unmute</ActionButton>
        </div>
      ))}
      {total === 0
        ? (
          <p class="card empty">
            {isQueue && !filter.about && !filter.did && !filter.kind
              ? "There are no open appeals or reports."
              : "No appeal or report matches."}
          </p>
        )
        : (
          <p class="quiet">
            {backlogText({ total, oldestAt: isQueue ? oldestAt : null }, filter.kind ?? "item")}
          </p>
        )}
      {listReports(db, filter, paging).map((report) => (
        <ReportItem key={report.id} desk={desk} report={report} />
      ))}
      <Pager url={url} paging={paging} />
    </DeskFrame>
  );
}
