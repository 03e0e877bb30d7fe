import type { VNode } from "preact";
import { DeskFrame } from "@/components/admin/DeskFrame.tsx";
import { Byline, Label, SubjectLink } from "@/components/admin/SubjectLink.tsx";
import { Pager } from "@/components/forms/Pager.tsx";
import { countImitations, listImitations } from "@/lib/store/facts/site_claims.ts";
import { type DeskData, deskPage, noFilter } from "@/lib/web/desk/desk_page.ts";
import { type Named, readNamed } from "@/lib/web/desk/dossier.ts";
import { pageOf } from "@/lib/web/desk/paging.ts";
import type { Handlers, PageProps } from "@/lib/web/routing/mod.ts";

export const handler: Handlers<DeskData> = { GET: deskPage("Imitations", noFilter) };

export default function Imitations(request: PageProps<DeskData>): VNode {
  const { url, state: { service: { db } } } = request;
  const paging = pageOf(url, countImitations(db));
  return (
    <DeskFrame request={request}>
      <p class="quiet">
        These accounts have no proof, and use the name and website of one that has. Unless pinned, they cannot
        be High Quality. One may be the organization's own second account. Open its page to pin or mark it.
      </p>
      {paging.total === 0 && <p class="card empty">No account imitates a proved one.</p>}
      {listImitations(db, paging).map(({ did, original, site }) => (
        <article key={did} class="card item">
          <div class="columns even">
            <Account of={readNamed(db, did)} fact="has no proof" />
            <Account of={readNamed(db, original)} fact={`has proved ${site}`} />
          </div>
        </article>
      ))}
      <Pager url={url} paging={paging} />
    </DeskFrame>
  );
}

function Account({ of, fact }: { of: Named; fact: string }): VNode {
  return (
    <div>
      <h2>
        <SubjectLink of={of} /> <Label tier={of.published?.verdict.tier} of={of} />
      </h2>
      <Byline of={of} facts={[fact]} />
      <code>{of.subject}</code>
    </div>
  );
}
