import type { VNode } from "preact";
import type { Settings } from "@/lib/config/settings.ts";
import { emitModeOf } from "@/lib/labelers/contract/catalog.ts";
import { NOTES, SIGNALS } from "@/lib/labelers/contract/findings.ts";
import { type Labeler, labelTargetsOf } from "@/lib/labelers/contract/labeler.ts";
import { tierCondition } from "@/lib/labelers/contract/rubric.ts";
import { capitalize } from "@/lib/web/pages/format.ts";
import { Table } from "./Table.tsx";
import { TierBadge } from "./TierBadge.tsx";

const TARGETS = { did: "the account's DID", record: "the record's URI" };

/** The tables write code between backticks. */
function withCode(text: string): VNode {
  return <>{text.split("`").map((part, index) => index % 2 ? <code key={index}>{part}</code> : part)}</>;
}

export function LabelerDocs({ labeler, settings }: { labeler: Labeler; settings: Settings }): VNode {
  const { name, noun, tiers } = labeler;
  return (
    <section>
      <h2 id={name}>{capitalize(noun.many)}</h2>
      <p>
        Reads <code>{labeler.mainCollection}</code> and labels{" "}
        {labelTargetsOf(labeler, settings).map((target) => TARGETS[target]).join(" and ")}. The rule version
        is {labeler.ruleVersion}, and the mode is{" "}
        <code>{emitModeOf(settings, labeler)}</code>. Filter on the wire value, not the name.
      </p>
      <Table
        label={`Labels on ${noun.many}`}
        head={["Wire value", "Shown as", "When"]}
        rows={tiers.map((
          tier,
        ) => [
          <code key="value" class="whole">{tier.value}</code>,
          <TierBadge key="name" value={tier.value} tiers={tiers} />,
          tierCondition(tiers, tier),
        ])}
      />
      <Table
        label={`Rubric for ${noun.many}`}
        head={["Criterion", "Points", "Earned when", "Key"]}
        rows={labeler.criteria(settings).map((
          { key, title, points, earnedWhen },
        ) => [title, points, withCode(earnedWhen), <code key="key" class="whole">{key}</code>])}
      />
    </section>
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
        <code>likely-test</code>, whatever the score. A word such as "test" is a signal only when it makes up
        the text or tags it; inside a real name or sentence it is at most a note. Test hosts here:{" "}
        {settings.TEST_PDS_HOSTS.join(", ") || "none"}. The classifier is{" "}
        {settings.HF_TOKEN ? `believed from ${Math.round(settings.HF_THRESHOLD * 100)}% confidence` : "off"}.
      </p>
      <Table label="Signals" head={["Signal", "The field…"]} rows={rows(SIGNALS)} />
      <p>A note never changes the tier.</p>
      <Table label="Notes" head={["Note", "The field…"]} rows={rows(NOTES)} />
    </section>
  );
}
