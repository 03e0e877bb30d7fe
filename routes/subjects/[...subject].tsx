import type { ComponentChildren, VNode } from "preact";
import { Publisher, RecordsOfAccount, UnlabelledAccount } from "@/components/AccountParts.tsx";
import { SubjectActions } from "@/components/admin/SubjectActions.tsx";
import { AppealCard } from "@/components/appeal/AppealCard.tsx";
import { Breakdown } from "@/components/Breakdown.tsx";
import { Findings } from "@/components/Findings.tsx";
import { NextSteps } from "@/components/NextSteps.tsx";
import { ProofCard } from "@/components/ProofCard.tsx";
import { ScoreScale } from "@/components/ScoreScale.tsx";
import { History, Lookups } from "@/components/SubjectDetails.tsx";
import { Addresses } from "@/components/SubjectRow.tsx";
import { TierBadge } from "@/components/TierBadge.tsx";
import { HttpError } from "@/lib/base/errors.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { isAdmin } from "@/lib/web/access/admin.ts";
import { readSubjectView, type SubjectView } from "@/lib/web/api/subject_view.ts";
import { locate, locateNamed, publishedOn } from "@/lib/web/api/visibility.ts";
import { type AccountView, readAccountView } from "@/lib/web/pages/account.ts";
import { formatTime, subjectPath } from "@/lib/web/pages/format.ts";
import { openingSentence } from "@/lib/web/pages/opening.ts";
import { type Scheme, schemeOf } from "@/lib/web/pages/scheme.ts";
import { siteUrl } from "@/lib/web/pages/site.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

type Data = { view: SubjectView; account: AccountView | undefined } | { view?: never; account: AccountView };

export const handler: Handlers<Data> = {
  async GET(ctx) {
    const { state } = ctx;
    const { subject } = locateNamed(state.service.db, ctx.params.subject ?? "");
    const account = readAccountView(state.service, splitUri(subject).did);
    try {
      const view = readSubjectView(state.service, subject, await isAdmin(ctx));
      state.title = excerpt(view.current?.name ?? subject);
      if (view.current) {
        state.description = `Labelled ${view.current.tier}, with ${view.current.score} points. See why.`;
      }
      state.noindex = view.unlisted;
      return page({ view, account });
    } catch (error) {
      if (!(error instanceof HttpError && error.status === 404) || account?.did !== subject) throw error;
      state.title = "No label";
      state.noindex = true;
      return page({ account });
    }
  },
};

export default function SubjectPage(props: PageProps<Data>): VNode {
  const { data, url, state: { service: { config, db } } } = props;
  if (!data.view) {
    return (
      <>
        <UnlabelledAccount account={data.account} />
        <SubjectActions request={props} subject={data.account.did} />
      </>
    );
  }
  const { view, account } = data;
  const { current, subject, withheld } = view;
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
      <Addresses handle={view.handle} website={current?.website} state={current} />
      {current && <p class="opening" data-tier={current.tier}>{openingSentence(current, scheme)}</p>}
      {scheme.scope !== "account" && <Publisher account={account} />}
      <SubjectActions request={props} subject={subject} />
      <Verdict
        view={view}
        scheme={scheme}
        more={
          <>
            {scheme.takesProof && <ProofCard view={view} settings={config} />}
            <AppealCard request={props} subject={subject} />
          </>
        }
      />
      {scheme.scope === "account" && <RecordsOfAccount account={account} />}
      <h2>History</h2>
      <History view={view} tiers={scheme.tiers} site={site} />
      <div class="columns even">
        <section class="card">
          <h2>Details</h2>
          <p class="quiet">
            <code>{subject}</code> · <a href={source.href} rel="noreferrer">Source record</a>
          </p>
          <Lookups view={view} />
        </section>
        {current && publishedOn(db, subject) && (
          <section class="card">
            <h2>Badge</h2>
            <p>
              <img src={`/badge/${path}`} alt={`Assay: ${current.tier}`} height="22" />
            </p>
            <pre class="wrapped">{`[![Assay](${site}/badge/${path})](${site}/subjects/${path})`}</pre>
          </section>
        )}
      </div>
    </>
  );
}

function Verdict(
  { view: { current, subject }, scheme, more }: {
    view: SubjectView;
    scheme: Scheme;
    /** The cards that follow the verdict. */
    more: ComponentChildren;
  },
): VNode | null {
  if (!current) return null;
  const { score, tier, pin, breakdown, testSignals, validationNotes, judgedValues, isImitation } = current;
  const findings = <Findings signals={testSignals} notes={validationNotes} />;
  if (scheme.criteria.length === 0 || Object.keys(breakdown).length === 0) return <>{findings}{more}</>;
  return (
    <div class="columns">
      <div class="stack">
        <section class="card" aria-label="Score">
          <p class="verdict">
            <strong>{score}</strong> points <TierBadge value={tier} tiers={scheme.tiers} />
          </p>
          <ScoreScale score={score} scheme={scheme} />
          {!pin && testSignals.length > 0 && (
            <p class="quiet">A sign of a test sets the label, whatever the score.</p>
          )}
          {!pin && testSignals.length === 0 && isImitation && (
            <p class="quiet">A missing proof limits the label, whatever the score.</p>
          )}
          {findings}
        </section>
        <section class="card">
          <h2>Next steps</h2>
          {pin
            ? (
              <p>
                The label is pinned, so neither the score nor a sign of a test changes it{" "}
                {pin.expiresAt ? `before ${formatTime(pin.expiresAt)}` : "until the operator lifts the pin"}.
              </p>
            )
            : (
              <>
                <NextSteps result={current} scheme={scheme} />
                <p class="quiet">
                  {isImitation && (
                    <>
                      <a href="#proof">The ways to prove it</a> are below.{" "}
                    </>
                  )}
                  Edit the record in the app that published it, and it is judged again within seconds.
                </p>
              </>
            )}
          {/* The checker looks nothing up, so it would promise an imitation a tier that it cannot have. */}
          {!isImitation && (
            <p>
              <a class="button" href={`/check?subject=${subjectPath(subject)}`}>Try changes first</a>
            </p>
          )}
        </section>
        {more}
      </div>
      <section class="card">
        <h2>What was judged</h2>
        <Breakdown criteria={scheme.criteria} breakdown={breakdown} judgedValues={judgedValues} />
      </section>
    </div>
  );
}
