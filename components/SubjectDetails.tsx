import type { VNode } from "preact";
import { excerpt } from "@/lib/base/text/clean.ts";
import type { Tier } from "@/lib/labelers/contract/labeler.ts";
import type { Cause } from "@/lib/store/facts/due.ts";
import type { HistoryEntry, SubjectView } from "@/lib/web/api/subject_view.ts";
import { formatTime } from "@/lib/web/pages/format.ts";
import { Table } from "./Table.tsx";
import { TierBadge } from "./TierBadge.tsx";

const CAUSES: Record<Cause, string> = {
  "record": "A record was written",
  "backfill": "The records were read",
  "record-deleted": "A record was deleted",
  "lookalikes": "Similar records changed",
  "account": "The account changed",
  "account-deleted": "The account was deleted",
  "pds": "The PDS was looked up",
  "url": "A website was checked",
  "url-lost": "A website stopped answering",
  "classifier": "The classifier answered",
  "recheck": "An earlier post changed",
  "time": "Time passed",
  "rules": "The rules changed",
  "identity": "The labeler got its account",
  "import": "Taken over from an older service",
  "reset": "The records were reset",
  "restore": "A backup was restored",
  "override": "The operator decided",
  "release": "It was reviewed",
};

const URL_STATES = { pending: "not yet confirmed", ok: "answers", failed: "dead" };

export function History({ history, tiers }: { history: HistoryEntry[]; tiers: readonly Tier[] }): VNode {
  return (
    <Table
      label="History"
      head={["When", "Tier", "Score", "Why", "Receipt"]}
      rows={history.map(({ receiptId, decidedAt, tier, score, cause, status }) => [
        formatTime(decidedAt),
        tier ? <TierBadge key="tier" value={tier} tiers={tiers} /> : "No label",
        score ?? "",
        status === "published" ? CAUSES[cause] : `${CAUSES[cause]} (${status})`,
        <a key="receipt" href={`/api/receipts/${receiptId}`}>No. {receiptId}</a>,
      ])}
    />
  );
}

/** Addresses from records are shown and never linked, so a label lends them no visitors. */
export function Lookups({ view: { pdsHost, urlChecks, current } }: { view: SubjectView }): VNode {
  const classification = current?.classification;
  return (
    <ul class="plain">
      <li>PDS: {pdsHost ? <code>{pdsHost}</code> : "not known yet"}</li>
      {urlChecks.map(({ url, state, detail }) => (
        <li key={url}>
          <code>{excerpt(url)}</code>: {URL_STATES[state]}
          {detail && ` (${detail})`}
        </li>
      ))}
      {classification && (
        <li>Classifier: {classification.label} ({Math.round(classification.score * 100)}%)</li>
      )}
    </ul>
  );
}
