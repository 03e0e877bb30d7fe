import type { VNode } from "preact";
import { DeskFrame } from "@/components/admin/DeskFrame.tsx";
import { ActionLine } from "@/components/admin/ActionLine.tsx";
import { Choice, Filters, SubjectField } from "@/components/admin/Filters.tsx";
import { Pager } from "@/components/forms/Pager.tsx";
import {
  ACTION_NAMES,
  type ActionFilter,
  countActions,
  listActions,
  listActors,
} from "@/lib/store/decisions/actions.ts";
import { type DeskData, deskPage } from "@/lib/web/desk/desk_page.ts";
import { actionFilter } from "@/lib/web/desk/filters.ts";
import { pageOf } from "@/lib/web/desk/paging.ts";
import { actorName } from "@/lib/web/desk/wording.ts";
import { capitalize, plural } from "@/lib/web/pages/format.ts";
import type { Handlers, PageProps } from "@/lib/web/routing/mod.ts";

type Data = DeskData<ActionFilter>;

export const handler: Handlers<Data> = { GET: deskPage("Log", actionFilter) };

export default function Log(request: PageProps<Data>): VNode {
  const { url, data: { filter }, state: { service: { db } } } = request;
  const paging = pageOf(url, countActions(db, filter));
  const actors = listActors(db).map((actor) => [actor, actorName(db, actor)] as const);
  const actions = ACTION_NAMES.map((name) => [name, capitalize(name)] as const);
  return (
    <DeskFrame request={request}>
      {actors.length > 0 && (
        <Filters>
          <Choice label="Who" name="actor" value={filter.actor} options={[["", "Anyone"], ...actors]} />
          <Choice label="Action" name="action" value={filter.action} options={[["", "Any"], ...actions]} />
          <SubjectField label="About" name="subject" url={url} />
        </Filters>
      )}
      {paging.total === 0
        ? <p class="card empty">{actors.length > 0 ? "No action matches." : "No moderator has acted yet."}</p>
        : (
          <>
            <p class="quiet">{plural(paging.total, "action")}, the newest first.</p>
            <ol class="card log">
              {listActions(db, filter, paging).map((entry) => (
                <ActionLine key={entry.id} db={db} entry={entry} />
              ))}
            </ol>
          </>
        )}
      <Pager url={url} paging={paging} />
    </DeskFrame>
  );
}
