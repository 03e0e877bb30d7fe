import type { VNode } from "preact";
import type { Settings } from "@/lib/config/settings.ts";
import { emitModeOf } from "@/lib/labelers/contract/catalog.ts";
import { NOTES, SIGNALS } from "@/lib/labelers/contract/findings.ts";
import { type Labeler, labelTargetsOf, publishedMarksOf } from "@/lib/labelers/contract/labeler.ts";
import { tierCondition, tiersOf } from "@/lib/labelers/contract/rubric.ts";
import { capitalize } from "@/lib/web/pages/format.ts";
import { ProofWays } from "./ProofCard.tsx";
import { Table } from "./Table.tsx";
import { TierBadge } from "./TierBadge.tsx";

const TARGETS = { did: "the account's DID", record: "the record's URI" };

/** The tables write code between backticks. */
function withCode(text: string): VNode {
  return <>{text.split("`").map((part, index) => index % 2 ? <code key={index}>{part}</code> : part)}</>;
}

export function LabelerDocs({ labeler, settings }: { labeler: Labeler; settings: Settings }): VNode {
  const { name, noun } = labeler;
  const tiers = tiersOf(labeler, settings);
  return (
    <section>
      <h2 id={name}>{capitalize(noun.many)}</h2>
      <p>
        Reads <code>{labeler.mainCollection}</code> and labels{" "}
        {labelTargetsOf(labeler, settings).map((target) => TARGETS[target]).join(" and ")}. The rule version
        is {labeler.ruleVersion}, and the mode is{" "}
        <code>{emitModeOf(settings, labeler)}</code>. Filter on the wire value, which is under each name.
      </p>
      <Table
        label={`Labels on ${noun.many}`}
        head={["Label", "When"]}
        rows={tiers.map((tier) => [
          <div key="label">
            <TierBadge value={tier.value} tiers={tiers} />
            <br />
            <code class="whole">{tier.value}</code>
          </div>,
          [...new Set([tierCondition(tiers, tier), tier.description])].join(". "),
        ])}
      />
      <Table
        label={`Rubric for ${noun.many}`}
        head={["Criterion", "Points", "Earned when"]}
        rows={labeler.criteria(settings).map((
          { key, title, points, earnedWhen },
        ) => [
          <div key="name">
            {title}
            <br />
            <code class="key">{key}</code>
          </div>,
          points,
          withCode(earnedWhen),
        ])}
      />
      {labeler.siteClaimIn && <ProofDocs labeler={labeler} settings={settings} />}
    </section>
  );
}

function ProofDocs({ labeler, settings }: { labeler: Labeler; settings: Settings }): VNode {
  const published = publishedMarksOf(labeler, settings);
  return (
    <>
      <h3 id="proof">Proof of a website</h3>
      <p>
        High Quality means complete, not vetted: anyone can copy a complete profile. A proof shows that
        whoever runs the account also controls the website in its profile. It earns no points, and says
        nothing of the organization's work. Any one of these is enough, and the organization's own page has
        them filled in:
      </p>
      <ProofWays did="YOUR-DID" website="your-site.org" settings={settings} />
      <p>
        An account with no proof that uses the name and website of one that has it cannot be High Quality. See
        {" "}
        <a href="/feed?labeler=org&verified=true">those that have proved theirs</a>.
      </p>
      {labeler.marks?.map((mark) => (
        <p key={mark.value}>
          The label <code class="whole">{mark.value}</code> {published.includes(mark)
            ? "is published beside the tier, and negated when the proof is lost."
            : "is switched off here, so subscribers see only the tiers."}
        </p>
      ))}
    </>
  );
}

export function SignalDocs({ settings }: { settings: Settings }): VNode {
  const rows = (table: Record<string, string>): (VNode | string)[][] =>
    Object.entries(table).map(([code, meaning]) => [<code key="code" class="whole">{code}</code>, meaning]);
  return (
    <section>
      <h2 id="signals">Signals and notes</h2>
      <p>
        One signal makes the tier{" "}
        <code>likely-test</code>, whatever the score. A record is weighed as a whole: a clear marker such as
        "(Dev)" always counts, but an odd name or a thin description is only a note beside real substance.
        Test hosts here: {settings.TEST_PDS_HOSTS.join(", ") || "none"}. This labeler's own marker words:{" "}
        {settings.TEST_MARKER_WORDS.join(", ") || "none"}. Words that it always allows:{" "}
        {settings.TEST_ALLOWED_WORDS.join(", ") || "none"}. The classifier is{" "}
        {settings.HF_TOKEN ? `believed from ${Math.round(settings.HF_THRESHOLD * 100)}% confidence` : "off"}.
      </p>
      <Table label="Signals" head={["Signal", "The field…"]} rows={rows(SIGNALS)} />
      <p>
        A note never makes a subject a test. Some explain lost points, and <code>imitation</code>{" "}
        keeps an organization from <code class="whole">high-quality</code>.
      </p>
      <Table label="Notes" head={["Note", "The field…"]} rows={rows(NOTES)} />
    </section>
  );
}
