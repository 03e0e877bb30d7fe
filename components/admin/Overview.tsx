import type { VNode } from "preact";
import { readDeskStatus } from "@/lib/service/desk/status.ts";
import { listActions } from "@/lib/store/decisions/actions.ts";
import type { Backlog } from "@/lib/store/decisions/paging.ts";
import { countImitations } from "@/lib/store/facts/site_claims.ts";
import { waited } from "@/lib/web/desk/wording.ts";
import { formatCount } from "@/lib/web/pages/format.ts";
import type { Desk } from "./ActionForm.tsx";
import { ActionLine } from "./ActionLine.tsx";
import { Problems } from "./Operations.tsx";

const ACTIONS_SHOWN = 8;

export function Overview({ desk: { service } }: { desk: Desk }): VNode {
  const { db } = service;
  const { appeals, reports, quarantine } = readDeskStatus(db);
  const actions = listActions(db, {}, { limit: ACTIONS_SHOWN });
  return (
    <>
      <div class="queues">
        <Queue name="Appeals" href="/admin/appeals?kind=appeal" backlog={appeals} />
        <Queue name="Reports" href="/admin/appeals?kind=report" backlog={reports} />
        <Queue name="Quarantine" href="/admin/quarantine" backlog={quarantine} />
        <a class="card" href="/admin/imitations">
          <h2>Imitations</h2>
          <strong>{formatCount(countImitations(db))}</strong>
          <span class="quiet">Copies of proved accounts</span>
        </a>
      </div>
      <Problems service={service} />
      <h2>Latest actions</h2>
      {actions.length === 0 ? <p class="card empty">No moderator has acted yet.</p> : (
        <ol class="card log">
          {actions.map((entry) => <ActionLine key={entry.id} db={db} entry={entry} />)}
        </ol>
      )}
    </>
  );
}

function Queue(
  { name, href, backlog: { total, oldestAt } }: { name: string; href: string; backlog: Backlog },
): VNode {
  return (
    <a class="card" href={href}>
      <h2>{name}</h2>
      <strong>{formatCount(total)}</strong>
      <span class="quiet">
        {oldestAt === null ? "Nothing is waiting" : `Longest wait: ${waited(oldestAt)}`}
      </span>
    </a>
  );
}
