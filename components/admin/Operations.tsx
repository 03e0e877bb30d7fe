import type { VNode } from "preact";
import { Tiles } from "@/components/Tiles.tsx";
import { commandLine } from "@/lib/base/advice.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { readHealth, readQueues } from "@/lib/service/main/health.ts";
import { currentProblems } from "@/lib/service/main/problems.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { readAnnounced } from "@/lib/store/decisions/announced.ts";
import { recentRejected } from "@/lib/store/facts/rejected.ts";
import { formatCount, formatTime, plural } from "@/lib/web/pages/format.ts";
import { ActionButton, type Desk } from "./ActionForm.tsx";

const REJECTED_SHOWN = 20;

export function Problems({ service }: { service: Service }): VNode {
  const problems = currentProblems(service);
  if (problems.length === 0) return <p class="status" data-state="good">The service is healthy.</p>;
  return (
    <>
      {problems.map(({ code, message, fix }) => (
        <p key={code} class="status" data-state="bad">
          <span>
            <strong>{message}.</strong> {fix}. <code>{code}</code>
          </span>
        </p>
      ))}
    </>
  );
}

export function Queues({ service }: { service: Service }): VNode {
  const queues = readQueues(service.db);
  return (
    <Tiles
      tiles={[
        ["To judge", formatCount(queues.dueSubjects)],
        ["PDS look-ups", formatCount(queues.pdsLookups)],
        ["Accounts to backfill", formatCount(queues.backfills)],
        ["Unconfirmed URLs", formatCount(queues.urlChecks)],
        ["Texts to classify", formatCount(queues.classifications)],
      ]}
    />
  );
}

export function Notifications({ desk }: { desk: Desk }): VNode {
  const { db, notifier } = desk.service;
  if (!notifier) {
    return (
      <p class="quiet">
        Nobody is told of new appeals. Set <code>NOTIFY_WEBHOOK_URL</code> to a Slack or Discord webhook.
      </p>
    );
  }
  const { deliveredAt } = readAnnounced(db);
  return (
    <>
      <p class="status" data-state={notifier.failure ? "bad" : "good"}>
        {notifier.failure
          ? `${notifier.failure}. It will be tried again.`
          : deliveredAt
          ? `The last message was delivered at ${formatTime(deliveredAt)}.`
          : "There has been nothing to tell yet."}
      </p>
      <ActionButton desk={desk} values={{ action: "test-webhook" }}>Send a test message</ActionButton>
    </>
  );
}

export function Subscribers({ service }: { service: Service }): VNode {
  const { subscribers, labelSeq } = readHealth(service);
  if (subscribers.length === 0) {
    return (
      <p class="quiet">
        Nobody is subscribed. If an app should be, run <code>{commandLine("doctor")}</code>.
      </p>
    );
  }
  return (
    <ul class="log">
      {subscribers.map(({ connectedAt, startCursor, lastSentSeq }, index) => (
        <li key={index}>
          <time>{formatTime(connectedAt)}</time>
          <span>
            Started{" "}
            {startCursor === null || startCursor === undefined ? "live" : `from ${startCursor}`}, is at{" "}
            {lastSentSeq}, and is {plural(Math.max(0, labelSeq - lastSentSeq), "label")} behind
          </span>
        </li>
      ))}
    </ul>
  );
}

export function RejectedEvents({ service }: { service: Service }): VNode {
  const rejected = recentRejected(service.db, REJECTED_SHOWN);
  if (rejected.length === 0) return <p class="quiet">Every event so far could be read.</p>;
  return (
    <ul class="log">
      {rejected.map(({ receivedAt, reason, payload }, index) => (
        <li key={index}>
          <time>{formatTime(receivedAt)}</time>
          <span>
            {reason}
            <br />
            <code>{excerpt(payload, 200)}</code>
          </span>
        </li>
      ))}
    </ul>
  );
}
