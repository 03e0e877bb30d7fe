import type { VNode } from "preact";
import { excerpt } from "@/lib/base/text/clean.ts";
import type { Tier } from "@/lib/labelers/contract/labeler.ts";
import type { Cause } from "@/lib/store/facts/due.ts";
import type { SubjectView } from "@/lib/web/api/subject_view.ts";
import { formatTime, plural, receiptQuery } from "@/lib/web/pages/format.ts";
import { TierBadge } from "./TierBadge.tsx";

export const CAUSES: Record<Cause, string> = {
  "record": "A record was written",
  "backfill": "The records were read",
  "record-deleted": "A record was deleted",
  "lookalikes": "Similar records changed",
  "account": "The account changed",
  "account-deleted": "The account was deleted",
  "pds": "The account's server was looked up",
  "url": "A website was checked",
  "url-lost": "A website stopped answering",
  "reference": "A record that it refers to was looked up",
  "proof": "A proof of its website changed",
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

export function History(
  { view, tiers, site }: { view: SubjectView; tiers: readonly Tier[]; site: string },
): VNode {
  const query = receiptQuery(view.subject, view.unlisted);
  const isScored = tiers.some(({ minScore }) => minScore !== undefined);
  const newest = view.history.find(({ canOpen }) => canOpen);
  const address = `${site}/api/receipts/${newest?.receiptId}${query}`;
  return (
    <>
      <ol class="rows history">
        {view.history.map(({ receiptId, decidedAt, tier, score, cause, status, canOpen }) => (
          <li key={receiptId}>
            <time dateTime={decidedAt}>{formatTime(decidedAt)}</time>
            <span>
              {tier ? <TierBadge value={tier} tiers={tiers} /> : "No label"}{" "}
              {score !== null && isScored && plural(score, "point")}
            </span>
            <span>{status === "published" ? CAUSES[cause] : `${CAUSES[cause]} (${status})`}</span>
            {canOpen
              ? <a href={`/receipts/${receiptId}${query}`}>Receipt {receiptId}</a>
              : <span class="quiet">Receipt withdrawn</span>}
          </li>
        ))}
      </ol>
      {newest && (
        <p class="quiet">
          Anyone can recompute a decision:{" "}
          <code>deno task verify {query ? `'${address}'` : address} --resolve</code>
        </p>
      )}
    </>
  );
}

/** Addresses from records are shown and never linked, so a label lends them no visitors. */
export function Lookups({ view: { pdsHost, urlChecks, current } }: { view: SubjectView }): VNode {
  const classification = current?.classification;
  return (
    <ul class="plain">
      <li>The account's server: {pdsHost ? <code>{pdsHost}</code> : "not known yet"}</li>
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
