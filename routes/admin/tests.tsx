import type { VNode } from "preact";
import { DeskFrame } from "@/components/admin/DeskFrame.tsx";
import { ActionButton, deskOf } from "@/components/admin/ActionForm.tsx";
import { Filters, SubjectField } from "@/components/admin/Filters.tsx";
import { MarkForm } from "@/components/admin/PinForms.tsx";
import { Byline, SubjectLink } from "@/components/admin/SubjectLink.tsx";
import { Pager } from "@/components/forms/Pager.tsx";
import type { PinFilter } from "@/lib/store/decisions/overrides.ts";
import { countTestMarks, listTestMarks, readTestMark } from "@/lib/store/decisions/test_marks.ts";
import { type DeskData, deskPage } from "@/lib/web/desk/desk_page.ts";
import { readNamed } from "@/lib/web/desk/dossier.ts";
import { pinFilter } from "@/lib/web/desk/filters.ts";
import { pageOf } from "@/lib/web/desk/paging.ts";
import { waited } from "@/lib/web/desk/wording.ts";
import type { Handlers, PageProps } from "@/lib/web/routing/mod.ts";

type Data = DeskData<PinFilter>;

export const handler: Handlers<Data> = { GET: deskPage("Test accounts", pinFilter) };

export default function TestAccounts(request: PageProps<Data>): VNode {
  const { url, data: { session, filter }, state: { service: { db } } } = request;
  const desk = deskOf(request, session);
  const paging = pageOf(url, countTestMarks(db));
  const marks = filter.did ? [readTestMark(db, filter.did) ?? []].flat() : listTestMarks(db, paging);
  return (
    <DeskFrame request={request}>
      <section class="card item">
        <h2>Mark accounts</h2>
        <p class="quiet">
          A marked account's organization and activities are labelled Likely Test, now and as it writes more.
          It needs no record yet.
        </p>
        <MarkForm desk={desk} />
      </section>
      {paging.total > 0 && (
        <Filters>
          <SubjectField label="Account" name="account" url={url} />
        </Filters>
      )}
      {marks.length === 0 && (
        <p class="card empty">{filter.did ? "That account is not" : "No account is"} marked as a test.</p>
      )}
      {marks.map(({ did, reason, createdAt }) => {
        const of = readNamed(db, did);
        return (
          <article key={did} class="card item with-button">
            <div>
              <h2>
                <SubjectLink of={of} />
              </h2>
              <Byline of={of} facts={[`marked ${waited(createdAt)} ago`]} />
              {reason && (
                <p>
                  <bdi>{reason}</bdi>
                </p>
              )}
            </div>
            <ActionButton desk={desk} values={{ action: "unmark", accounts: did }}>Lift</ActionButton>
          </article>
        );
      })}
      {!filter.did && <Pager url={url} paging={paging} />}
    </DeskFrame>
  );
}
