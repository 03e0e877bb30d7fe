import { CAUSES } from "@/components/SubjectDetails.tsx";
import type { VNode } from "preact";
import { Breakdown } from "@/components/Breakdown.tsx";
import { Findings } from "@/components/Findings.tsx";
import { Changes, JudgedRecord, Pairs } from "@/components/ReceiptParts.tsx";
import { TierBadge } from "@/components/TierBadge.tsx";
import { isAdmin } from "@/lib/web/access/admin.ts";
import { limitRate } from "@/lib/web/access/rate_limits.ts";
import { readVisibleReceipt } from "@/lib/web/api/visibility.ts";
import { formatTime, receiptQuery, subjectHref } from "@/lib/web/pages/format.ts";
import { readReceiptView, type ReceiptView } from "@/lib/web/pages/receipt_view.ts";
import { siteUrl } from "@/lib/web/pages/site.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

export const handler: Handlers<ReceiptView> = {
  async GET(ctx) {
    const { db, config } = ctx.state.service;
    // It judges the records again, as a preview does.
    await limitRate(ctx, "preview");
    const asker = { isAdmin: await isAdmin(ctx), subject: ctx.url.searchParams.get("subject") };
    const view = db.snapshot(() =>
      readReceiptView(db, readVisibleReceipt(db, ctx.params.id ?? "", asker).id, config)
    );
    ctx.state.title = `Receipt ${view.receipt.id}`;
    return page(view);
  },
};

export default function ReceiptPage(
  { data: view, url, state: { service: { config } } }: PageProps<ReceiptView>,
): VNode {
  const { receipt, previous, standingId } = view;
  const { id, subject, tier, verdict, status } = receipt;
  const query = receiptQuery(subject, view.isUnlisted);
  const linkTo = (id: number): VNode => <a href={`/receipts/${id}${query}`}>receipt {id}</a>;
  return (
    <div class="receipt">
      <h1>
        Receipt {id}
        {view.name && (
          <>
            : <bdi>{view.name}</bdi>
          </>
        )}
      </h1>
      <p class="quiet">
        Decided {formatTime(receipt.decidedAt)} for{" "}
        <a href={subjectHref(subject)}>
          <code>{subject}</code>
        </a>
      </p>
      <p class="verdict">
        {verdict && (
          <>
            <strong>{verdict.score}</strong> points
          </>
        )}
        {tier ? <TierBadge value={tier} tiers={view.tiers} /> : " No label"}
      </p>
      {status !== "published"
        ? (
          <p class="status" data-state="busy">
            Only admins see this: it was withheld ({status}, {receipt.reason}).
          </p>
        )
        : standingId === id
        ? <p class="status">This decision stands.</p>
        : standingId && (
          <p class="status" data-state="busy">The decision that stands now is {linkTo(standingId)}.</p>
        )}
      {verdict && tier !== verdict.tier && (
        <p>The rules gave {verdict.tier}, and the operator pinned {tier}.</p>
      )}
      <Findings signals={view.signals} notes={view.notes} />

      <h2>{previous ? <>What changed since {linkTo(previous.id)}</> : "What changed"}</h2>
      {previous
        ? <Changes changes={previous.changes} />
        : <p class="quiet">There is no earlier public receipt to compare with.</p>}

      <h2>What was judged</h2>
      {view.records
        ? (
          <div class="columns">
            {view.records.map((record) => <JudgedRecord key={record.uri} record={record} />)}
            <section class="card">
              <h3>On the labeler's word</h3>
              <ul class="plain">
                {view.lookups.map((line) => (
                  <li key={line}>
                    <bdi>{line}</bdi>
                  </li>
                ))}
              </ul>
            </section>
          </div>
        )
        : (
          <p class="quiet">
            {receipt.inputsHash
              ? "The records were deleted, and their words erased."
              : "This label was taken over from an older service, which kept no inputs."}
          </p>
        )}

      {verdict && <Rules view={view} />}

      <h2>Check it yourself</h2>
      <p>
        This page is the labeler's own account, with long values cut. The command takes{" "}
        <a href={`/api/receipts/${id}${query}`}>the whole receipt</a>, checks its signatures, judges the
        records again, and asks their author's server for proof of them.
      </p>
      <pre
        tabIndex={0}
      >deno task verify '{siteUrl(config, url)}/api/receipts/{id}{query.replaceAll("'", "%27")}' --resolve</pre>
      <Pairs
        pairs={[
          [
            "Labels",
            receipt.labels.map(({ neg, val, seq }) => `${neg ? "withdrew" : "gave"} ${val} (no. ${seq})`)
              .join(", ") || "none were issued",
          ],
          ["Cause", CAUSES[receipt.cause]],
          ["Hash", view.hash],
          ["Signed by", view.signingKey ?? ""],
        ]}
      />
    </div>
  );
}

function Rules({ view: { receipt, criteria, settings, isUnderRunningRules } }: { view: ReceiptView }): VNode {
  const breakdown = receipt.verdict?.breakdown ?? {};
  return (
    <>
      <h2>By which rules</h2>
      <section class="card">
        <p>
          Version {receipt.ruleVersion} of the <code>{receipt.labeler}</code> rules
          {isUnderRunningRules
            ? (
              <>
                , <a href="/docs">which are running now</a>.
              </>
            )
            : ", which this labeler no longer runs."}
        </p>
        {criteria.length > 0
          ? <Breakdown criteria={criteria} breakdown={breakdown} />
          : <Pairs pairs={Object.entries(breakdown)} />}
        <details>
          <summary>Rule settings at the time</summary>
          <Pairs pairs={settings} />
        </details>
      </section>
    </>
  );
}
