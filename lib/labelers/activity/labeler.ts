import { singleLine } from "@/lib/base/text/clean.ts";
import type { Rules } from "@/lib/config/settings.ts";
import {
  type FactRecord,
  type Facts,
  fallbackName,
  type Judgement,
  type Labeler,
  type Tier,
} from "@/lib/labelers/contract/labeler.ts";
import { LIKELY_TEST, verdictFor } from "@/lib/labelers/contract/rubric.ts";
import { assess, templateOf } from "./assess.ts";
import { activityNotes, activitySignals, FLOOD_SIZE } from "./findings.ts";
import { ACTIVITY_FORM } from "./form.ts";
import { ACTIVITY, readActivity } from "./record.ts";
import { ACTIVITY_RUBRIC } from "./rubric.ts";

const TIERS: readonly Tier[] = [
  // Hyperlabel declared this value and its clients ask for it, though no verdict has it.
  {
    value: "pending",
    glyph: "⟳",
    name: "Pending",
    description: "An activity that was seen but not yet scored.",
  },
  {
    value: "high-quality",
    glyph: "✦",
    name: "High Quality",
    description: "An activity that is documented in full.",
    minScore: 75,
  },
  {
    value: "standard",
    glyph: "●",
    name: "Standard",
    description: "An activity with its main details filled in.",
    minScore: 50,
  },
  {
    value: "draft",
    glyph: "◌",
    name: "Draft",
    description: "An activity with few details so far.",
    minScore: 0,
  },
  {
    value: LIKELY_TEST,
    glyph: "⚠",
    name: "Likely Test",
    description: "The activity shows clear signs of being a test, such as placeholder text.",
  },
];

export const activityLabeler: Labeler = {
  name: "activity",
  noun: { one: "activity", many: "activities" },
  ruleVersion: 1,
  mainCollection: ACTIVITY,
  collections: [ACTIVITY],
  tiers: TIERS,
  criteria: () => [...ACTIVITY_RUBRIC],
  scope: "record",
  form: ACTIVITY_FORM,
  classifier: { goodClass: "meaningful project description", textOf },
  templates: { keyOf: templateOf, floodSize: FLOOD_SIZE },
  judge,
};

function judge(facts: Facts, rules: Rules): Judgement | null {
  const [record] = facts.records;
  if (!record) return null;
  const assessed = assess(record.value);
  return {
    verdict: verdictFor(assessed, { rubric: ACTIVITY_RUBRIC, tiers: TIERS }, {
      signals: activitySignals(assessed, facts, rules),
      notes: activityNotes(assessed),
    }),
    uri: record.uri,
    name: assessed.title.text || fallbackName(record.uri),
    labelUris: [record.uri],
    reviewAt: null,
  };
}

function textOf([record]: FactRecord[]): string {
  const { title, summary, description } = readActivity(record?.value ?? {});
  return singleLine([title, summary, description].join(" "));
}
