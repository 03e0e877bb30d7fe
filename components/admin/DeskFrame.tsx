import type { ComponentChildren, VNode } from "preact";
import { Refusal } from "@/components/forms/Refusal.tsx";
import { SignedInAs } from "@/components/forms/SignedInAs.tsx";
import { readDeskStatus } from "@/lib/service/desk/status.ts";
import type { DeskData } from "@/lib/web/desk/desk_page.ts";
import { actorName, doneMessage } from "@/lib/web/desk/wording.ts";
import { formatCount } from "@/lib/web/pages/format.ts";
import type { PageProps } from "@/lib/web/routing/mod.ts";

interface Props {
  request: PageProps<Omit<DeskData, "filter">>;
  children: ComponentChildren;
}

export function DeskFrame({ request: { data: { session, error }, url, state }, children }: Props): VNode {
  const { db } = state.service;
  const { appeals, reports, quarantine, pins, testMarks } = readDeskStatus(db);
  const pages: [path: string, name: string, count?: number][] = [
    ["/admin", "Desk"],
    ["/admin/appeals", "Appeals", appeals.total + reports.total],
    ["/admin/quarantine", "Quarantine", quarantine.total],
    ["/admin/pins", "Pins", pins],
    ["/admin/tests", "Test accounts", testMarks],
    ["/admin/imitations", "Imitations"],
    ["/admin/log", "Log"],
    ["/admin/operations", "Operations"],
  ];
  const name = session.handle ? `@${session.handle}` : actorName(db, session.actor);
  return (
    <div class="desk">
      <div class="desk-head">
        <h1>{state.title}</h1>
        <SignedInAs name={name} csrfToken={session.csrfToken} to="/admin/sign-out" />
      </div>
      <nav class="tabs" aria-label="Desk">
        {pages.map(([path, name, count]) => (
          <a key={path} href={path} aria-current={url.pathname === path ? "page" : undefined}>
            {name}
            {count ? <b>{` ${formatCount(count)}`}</b> : null}
          </a>
        ))}
      </nav>
      {error ? <Refusal message={error} /> : <Done url={url} />}
      {children}
    </div>
  );
}

export function Done({ url }: { url: URL }): VNode | null {
  const message = doneMessage(url.searchParams);
  return message ? <p class="notice" data-state="good" role="status">{message}</p> : null;
}
