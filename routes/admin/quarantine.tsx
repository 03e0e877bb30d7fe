import type { VNode } from "preact";
import { DeskFrame } from "@/components/admin/DeskFrame.tsx";
import { ActionForm, deskOf } from "@/components/admin/ActionForm.tsx";
import { Choice, Filters } from "@/components/admin/Filters.tsx";
import { BULK_FORM, HeldItem } from "@/components/admin/Held.tsx";
import { Pager } from "@/components/forms/Pager.tsx";
import {
  type HeldGroup,
  lastArrival,
  listWithheld,
  quarantineGroups,
  withheldBacklog,
  type WithheldFilter,
} from "@/lib/store/decisions/withheld.ts";
import { type DeskData, deskPage } from "@/lib/web/desk/desk_page.ts";
import { quarantineFilter } from "@/lib/web/desk/filters.ts";
import { pageOf } from "@/lib/web/desk/paging.ts";
import { backlogText, holdReason } from "@/lib/web/desk/wording.ts";
import { formatCount } from "@/lib/web/pages/format.ts";
import type { Handlers, PageProps } from "@/lib/web/routing/mod.ts";

type Data = DeskData<WithheldFilter>;

export const handler: Handlers<Data> = { GET: deskPage("Quarantine", quarantineFilter) };

export default function Quarantine(request: PageProps<Data>): VNode {
  const { url, data: { session, filter }, state: { service: { db } } } = request;
  const desk = deskOf(request, session);
  // Read first, so that what is counted, what is listed and what "All" touches are the same entries.
  const upTo = lastArrival(db);
  const backlog = withheldBacklog(db, { ...filter, upTo });
  const paging = pageOf(url, backlog.total);
  const groups = quarantineGroups(db);
  const { labeler = "", ruleId = "", reason = "" } = filter;
  return (
    <DeskFrame request={request}>
      {groups.length > 0 && (
        <Filters>
          <Choice label="Labeler" name="labeler" value={labeler} options={optionsOf(groups, "labeler")} />
          <Choice label="Rule" name="ruleId" value={ruleId} options={optionsOf(groups, "ruleId")} />
          <Choice
            label="Why it is held"
            name="reason"
            value={reason}
            options={optionsOf(groups, "reason", holdReason)}
          />
        </Filters>
      )}
      {backlog.total === 0
        ? (
          <p class="card empty">
            {groups.length > 0 ? "Nothing in quarantine matches." : "Nothing is in quarantine."}
          </p>
        )
        : (
          <>
            <p class="quiet">
              {backlogText(backlog, "held change")}{" "}
              Release publishes a change. Reject keeps what is published.
            </p>
            <ActionForm desk={desk} id={BULK_FORM} values={{ labeler, ruleId, reason }} class="bulk">
              <label class="tick">
                <input type="checkbox" name="all" value={upTo} /> All {formatCount(backlog.total)}
              </label>
              <button type="submit" name="action" value="release">Release ticked</button>
              <button type="submit" name="action" value="reject">Reject ticked</button>
            </ActionForm>
          </>
        )}
      {listWithheld(db, { ...filter, upTo }, paging.limit, paging.offset).map((entry) => (
        <HeldItem key={entry.id} desk={desk} entry={entry} />
      ))}
      <Pager url={url} paging={paging} />
    </DeskFrame>
  );
}

function optionsOf(
  groups: HeldGroup[],
  key: Exclude<keyof HeldGroup, "count">,
  nameOf: (value: string) => string = String,
): [string, string][] {
  const options = [...Map.groupBy(groups, (group) => group[key])].map((
    [value, members],
  ): [string, string] => [
    value,
    `${nameOf(value)} (${formatCount(members.reduce((sum, { count }) => sum + count, 0))})`,
  ]);
  return [["", "Any"], ...options];
}
