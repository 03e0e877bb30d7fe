import type { VNode } from "preact";
import { DeskFrame } from "@/components/admin/DeskFrame.tsx";
import { deskOf } from "@/components/admin/ActionForm.tsx";
import {
  Notifications,
  Problems,
  Queues,
  RejectedEvents,
  Subscribers,
} from "@/components/admin/Operations.tsx";
import { RescoreForm } from "@/components/admin/Rescore.tsx";
import { type DeskData, deskPage, noFilter } from "@/lib/web/desk/desk_page.ts";
import type { Handlers, PageProps } from "@/lib/web/routing/mod.ts";

export const handler: Handlers<DeskData> = { GET: deskPage("Operations", noFilter) };

export default function Operations(request: PageProps<DeskData>): VNode {
  const desk = deskOf(request, request.data.session);
  const { service } = desk;
  const sections = {
    "Notifications": <Notifications desk={desk} />,
    "Subscribers": <Subscribers service={service} />,
    "Rejected events": <RejectedEvents service={service} />,
    "Preview a rescore": <RescoreForm desk={desk} />,
  };
  return (
    <DeskFrame request={request}>
      <Problems service={service} />
      <Queues service={service} />
      {Object.entries(sections).map(([title, content]) => (
        <section key={title} class="card item">
          <h2>{title}</h2>
          {content}
        </section>
      ))}
    </DeskFrame>
  );
}
