import type { VNode } from "preact";
import { Table } from "@/components/Table.tsx";
import { Tiles } from "@/components/Tiles.tsx";
import { excerpt } from "@/lib/base/text/clean.ts";
import { readHealth, readQueues } from "@/lib/service/main/health.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { recentRejected } from "@/lib/store/facts/rejected.ts";
import { formatCount, formatTime } from "@/lib/web/pages/format.ts";

export function OperationsPanel({ service }: { service: Service }): VNode {
  const { subscribers, labelSeq } = readHealth(service);
  const queues = readQueues(service.db);
  return (
    <>
      <h2>Queues</h2>
      <Tiles
        tiles={[
          ["To judge", formatCount(queues.dueSubjects)],
          ["PDS look-ups", formatCount(queues.pdsLookups)],
          ["Accounts to backfill", formatCount(queues.backfills)],
          ["Unconfirmed URLs", formatCount(queues.urlChecks)],
          ["Texts to classify", formatCount(queues.classifications)],
        ]}
      />
      <h2>Subscribers</h2>
      <Table
        label="Subscribers"
        head={["Connected", "Started at", "Cursor", "Lag"]}
        rows={subscribers.map(({ connectedAt, startCursor, lastSentSeq }) => [
          formatTime(connectedAt),
          startCursor ?? "live",
          lastSentSeq,
          `${formatCount(Math.max(0, labelSeq - lastSentSeq))} labels`,
        ])}
        empty="Nobody is subscribed. If an app should be, run deno task doctor."
      />
      <h2>Rejected events</h2>
      <Table
        label="Rejected events"
        head={["When", "Reason", "Event"]}
        rows={recentRejected(service.db, 20).map((
          { receivedAt, reason, payload },
        ) => [formatTime(receivedAt), reason, <code key="event">{excerpt(payload, 200)}</code>])}
        empty="Every event so far could be read."
      />
    </>
  );
}
