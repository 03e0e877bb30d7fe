import type { VNode } from "preact";
import { Breakdown } from "@/components/Breakdown.tsx";
import { Findings } from "@/components/Findings.tsx";
import { NextSteps } from "@/components/NextSteps.tsx";
import { History, Lookups } from "@/components/SubjectDetails.tsx";
import { TierBadge } from "@/components/TierBadge.tsx";
import { excerpt } from "@/lib/base/text/clean.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { isAdmin } from "@/lib/web/access/admin.ts";
import { locate, readSubjectView, type SubjectView } from "@/lib/web/api/subject_view.ts";
import { formatTime, subjectPath } from "@/lib/web/pages/format.ts";
import { schemeOf } from "@/lib/web/pages/scheme.ts";
import { siteUrl } from "@/lib/web/pages/site.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

export const handler: Handlers<SubjectView> = {
  async GET(ctx) {
    const view = readSubjectView(ctx.state.service, ctx.params.subject ?? "", await isAdmin(ctx));
    ctx.state.title = excerpt(view.current?.name ?? view.subject);
    if (view.current) {
      ctx.state.description = `Labelled ${view.current.tier}, with ${view.current.score} points. See why.`;
    }
    return page(view);
  },
};

export default function SubjectPage(
  { data: view, url, state: { service: { config } } }: PageProps<SubjectView>,
): VNode {
  const { current, subject, override, withheld } = view;
  const scheme = schemeOf(locate(subject).labeler, config);
  const [site, path] = [siteUrl(config, url), subjectPath(subject)];
  const source = new URL(config.HYPERSCAN_RECORD_URL_BASE);
  for (const [name, value] of Object.entries(splitUri(current?.uri ?? subject))) {
    source.searchParams.set(name, value);
  }
  return (
    <>
      <h1>
        <bdi>{excerpt(current?.name ?? withheld?.name ?? "No published label", 300)}</bdi>
      </h1>
      <p class="quiet">
        {view.handle && `@${view.handle} · `}
        <code>{subject}</code> · <a href={source.href} rel="noreferrer">Source record</a>
      </p>
      {withheld && (
        <p class="status" data-state="busy">
          Only admins see this: {withheld.tier} is withheld ({withheld.state}, {withheld.reason}).
        </p>
      )}
      {current && (
        <>
          <p class="verdict">
            <strong>{current.score}</strong> points <TierBadge value={current.tier} tiers={scheme.tiers} />
          </p>
          {override && (
            <p class="status" data-state="busy">
              The operator set this tier{override.expiresAt && ` until ${formatTime(override.expiresAt)}`}:
              {" "}
              <bdi>{override.reason}</bdi>
            </p>
          )}
          <Findings signals={current.testSignals} notes={current.validationNotes} />
          {scheme.criteria.length > 0 && (
            <div class="columns">
              <section class="card">
                <h2>Points</h2>
                <Breakdown criteria={scheme.criteria} breakdown={current.breakdown} />
              </section>
              <section class="card">
                <h2>Next steps</h2>
                <NextSteps result={current} scheme={scheme} />
                <p class="quiet">
                  Edit the record in the app that published it. The label follows within seconds.
                </p>
                <h2>Look-ups</h2>
                <Lookups view={view} />
              </section>
            </div>
          )}
        </>
      )}
      <h2>History</h2>
      <History history={view.history} tiers={scheme.tiers} />
      <p class="quiet">
        Anyone can recompute a decision:{" "}
        <code>deno task verify {site}/api/receipts/{view.history[0]?.receiptId} --resolve</code>
      </p>
      {current && (
        <div class="columns">
          <section class="card">
            <h2>Appeal</h2>
            {config.APPEALS_ENABLED
              ? (
                <p>
                  If the label is wrong, sign in to an AT Protocol app, open the label and choose Appeal. The
                  operator reads it, and can set the tier by hand. The <a href="/docs#appeals">docs</a>{" "}
                  show how to send one directly.
                </p>
              )
              : <p>This labeler does not take appeals through apps. Contact its operator.</p>}
          </section>
          <section class="card">
            <h2>Badge</h2>
            <p>
              <img src={`/badge/${path}`} alt={`Assay: ${current.tier}`} height="22" />
            </p>
            <pre tabIndex={0}>{`[![Assay](${site}/badge/${path})](${site}/subjects/${path})`}</pre>
          </section>
        </div>
      )}
    </>
  );
}
