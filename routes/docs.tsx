import type { VNode } from "preact";
import { OrganizationGuide } from "@/components/OrganizationGuide.tsx";
import { LabelerDocs, SignalDocs } from "@/components/RuleDocs.tsx";
import { Table } from "@/components/Table.tsx";
import { capitalize } from "@/lib/web/pages/format.ts";
import { siteUrl } from "@/lib/web/pages/site.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

export const handler: Handlers<undefined> = {
  GET({ state }) {
    state.title = "Docs";
    state.description =
      "The rubrics, tiers and signals that this labeler applies, and how to read its labels.";
    return page(undefined);
  },
};

export default function Docs({ url, state: { service: { config, labelers, didKey } } }: PageProps): VNode {
  const site = siteUrl(config, url);
  const sample = JSON.stringify({ $type: "org.hypercerts.claim.activity", title: "Creek day" });
  const examples = {
    "Current labels, negations included":
      `curl '${site}/xrpc/com.atproto.label.queryLabels?uriPatterns=*&limit=5'`,
    "Counts by tier": `curl '${site}/api/stats'`,
    "The newest verdicts": `curl '${site}/api/recent?tier=high-quality&limit=5'`,
    "The signed head of the ledger": `curl '${site}/api/ledger/head'`,
    "A score before publishing": `curl '${site}/api/score' -d '${sample}'`,
  };
  return (
    <article class="prose">
      <h1>How this labeler judges</h1>
      {labelers.some(({ scope }) => scope === "account") && <OrganizationGuide site={site} />}
      <h2>The rules in full</h2>
      <p>These are the rules and settings that are running now.</p>
      <p>
        {labelers.map(({ name, noun }) => (
          <>
            <a href={`#${name}`}>{capitalize(noun.many)}</a>
            {" · "}
          </>
        ))}
        {labelers.some(({ siteClaimIn }) => siteClaimIn) && (
          <>
            <a href="#proof">Proof</a>
            {" · "}
          </>
        )}
        <a href="#signals">Signals</a> · <a href="#api">API</a> · <a href="#appeals">Appeals</a>
      </p>
      <Table
        label="Identity"
        head={["This labeler", "Value"]}
        rows={[["DID", <code key="did">{config.DID}</code>], [
          "Signing key",
          <code key="key">{didKey}</code>,
        ]]}
      />
      {labelers.map((labeler) => <LabelerDocs key={labeler.name} labeler={labeler} settings={config} />)}
      <SignalDocs settings={config} />
      <h2 id="api">Reading the labels</h2>
      <p>
        Subscribe at{" "}
        <code>{site.replace(/^http/, "ws")}/xrpc/com.atproto.label.subscribeLabels?cursor=0</code>. A new tier
        arrives as a negation of the old value, then the new value. The REST routes have an{" "}
        <a href="/api/openapi.json">OpenAPI description</a>.
      </p>
      {Object.entries(examples).map(([title, command]) => (
        <div key={title}>
          <h3>{title}</h3>
          <pre tabIndex={0}>{command}</pre>
        </div>
      ))}
      <h2 id="appeals">Appeals</h2>
      {config.APPEALS_ENABLED
        ? (
          <>
            <p>
              Open the page of your organization or record, and choose “Sign in with your account”. You sign
              in on your own account's server, so no password reaches this site. Only you and the moderators
              can read an appeal, and its answer appears under <a href="/appeals">Your appeals</a>.
            </p>
            <p>
              An appeal from an app is listed there too. To send one yourself, call{" "}
              <code>com.atproto.moderation.createReport</code> on your own PDS with the header{" "}
              <code>atproto-proxy: {config.DID}#atproto_labeler</code>, the reason type{" "}
              <code>com.atproto.moderation.defs#reasonAppeal</code>{" "}
              and the labelled account or record as the subject.
            </p>
          </>
        )
        : <p>This labeler does not take appeals here or through apps. Contact its operator.</p>}
    </article>
  );
}
