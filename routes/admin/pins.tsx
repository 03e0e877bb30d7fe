import type { VNode } from "preact";
import { DeskFrame } from "@/components/admin/DeskFrame.tsx";
import { ActionButton, type Desk, deskOf } from "@/components/admin/ActionForm.tsx";
import { ItemHistory } from "@/components/admin/Evidence.tsx";
import { Choice, Filters, SubjectField } from "@/components/admin/Filters.tsx";
import { PinForm, tierOptions } from "@/components/admin/PinForms.tsx";
import { Byline, Label, SubjectLink } from "@/components/admin/SubjectLink.tsx";
import { Pager } from "@/components/forms/Pager.tsx";
import { countOverrides, listOverrides, type Pin, type PinFilter } from "@/lib/store/decisions/overrides.ts";
import { type DeskData, deskPage } from "@/lib/web/desk/desk_page.ts";
import { readDossier } from "@/lib/web/desk/dossier.ts";
import { pinFilter } from "@/lib/web/desk/filters.ts";
import { pageOf } from "@/lib/web/desk/paging.ts";
import { actorName, waited } from "@/lib/web/desk/wording.ts";
import { formatTime, plural } from "@/lib/web/pages/format.ts";
import type { Handlers, PageProps } from "@/lib/web/routing/mod.ts";

type Data = DeskData<PinFilter>;

export const handler: Handlers<Data> = { GET: deskPage("Pins", pinFilter) };

export default function Pins(request: PageProps<Data>): VNode {
  const { url, data: { session, filter }, state: { service: { db, labelers } } } = request;
  const desk = deskOf(request, session);
  const now = Date.now();
  const paging = pageOf(url, countOverrides(db, now, filter));
  const hasAny = countOverrides(db, now) > 0;
  return (
    <DeskFrame request={request}>
      <section class="card item">
        <h2>Pin a tier</h2>
        <p class="quiet">
          A pin sets one label by hand, and holds through edits and rule changes until it is lifted.
        </p>
        <PinForm desk={desk} />
      </section>
      {hasAny && (
        <Filters>
          <Choice
            label="Pinned to"
            name="tier"
            value={filter.tier}
            options={[["", "Any"], ...tierOptions(labelers)]}
          />
          <SubjectField label="Account" name="account" url={url} />
        </Filters>
      )}
      {paging.total === 0
        ? <p class="card empty">{hasAny ? "No pin matches." : "No tier is pinned."}</p>
        : <p class="quiet">{plural(paging.total, "pin")}, the newest first.</p>}
      {listOverrides(db, now, { ...filter, ...paging }).map((pin) => (
        <PinItem key={pin.subject} desk={desk} pin={pin} />
      ))}
      <Pager url={url} paging={paging} />
    </DeskFrame>
  );
}

function PinItem({ desk, pin }: { desk: Desk; pin: Pin }): VNode {
  const { subject, tier, reason, expiresAt, pinnedAt, pinnedBy } = pin;
  const { db } = desk.service;
  const of = readDossier(db, subject);
  const facts = [
    pinnedAt && pinnedBy ? `pinned ${waited(pinnedAt)} ago by ${actorName(db, pinnedBy)}` : "",
    expiresAt ? `ends ${formatTime(expiresAt)}` : "no end",
  ];
  const byRules = of.receipts[0]?.verdict?.tier;
  return (
    <article class="card item with-button">
      <div>
        <h2>
          <SubjectLink of={of} />
        </h2>
        <Byline of={of} facts={facts} />
        <p>
          <Label tier={tier} of={of} /> <bdi>{reason}</bdi>
        </p>
        {byRules && (
          <p class="quiet">
            The rules would give <Label tier={byRules} of={of} />
          </p>
        )}
        <ItemHistory desk={desk} of={of} />
      </div>
      <ActionButton desk={desk} values={{ action: "lift", subject }}>Lift</ActionButton>
    </article>
  );
}
