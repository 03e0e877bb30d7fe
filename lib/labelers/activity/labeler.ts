import { singleLine } from "@/lib/base/text/clean.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { distinct } from "@/lib/labelers/contract/findings.ts";
import {
  type FactRecord,
  type Facts,
  fallbackName,
  type Judgement,
  type Labeler,
  type Tier,
} from "@/lib/labelers/contract/labeler.ts";
import {
  cutOffSettings,
  judgedValuesOf,
  LIKELY_TEST,
  tiersOf,
  verdictFor,
} from "@/lib/labelers/contract/rubric.ts";
import { assess, templateOf } from "./assess.ts";
import { activityNotes, activitySignals, FLOOD_SIZE } from "./findings.ts";
import { ACTIVITY_FORM } from "./form.ts";
import { ACTIVITY, readActivityText } from "./record.ts";
import { followed, referenceNotes, referencesIn } from "./references.ts";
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
    description: "An activity that is documented in full. That does not mean that anyone has vetted it.",
    minScore: 75,
    minScoreSetting: "ACTIVITY_HIGH_QUALITY_SCORE",
  },
  {
    value: "standard",
    glyph: "●",
    name: "Standard",
    description: "An activity with its main details filled in.",
    minScore: 50,
    minScoreSetting: "ACTIVITY_STANDARD_SCORE",
  },
  {
    value: "draft",
    glyph: "◌",
    name: "Draft",
    description:
      "An activity with few of its optional details filled in. That does not mean that it is a test, or that the work is unfinished or poor.",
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
  ruleVersion: 3,
  mainCollection: ACTIVITY,
  collections: [ACTIVITY],
  tiers: TIERS,
  criteria: () => [...ACTIVITY_RUBRIC],
  scope: "record",
  ruleSettings: cutOffSettings(TIERS),
  form: ACTIVITY_FORM,
  classifier: { goodClass: "meaningful project description", textOf },
  referencesIn,
  templates: { keyOf: templateOf, floodSize: FLOOD_SIZE },
  judgedValues: (facts, rules) =>
    facts.records[0]
      ? judgedValuesOf(assess(followed(facts.records[0].value, facts), rules), ACTIVITY_RUBRIC)
      : {},
  judge,
};

function judge(facts: Facts, rules: Rules): Judgement | null {
  const [record] = facts.records;
  if (!record) return null;
  const assessed = assess(followed(record.value, facts), rules);
  return {
    verdict: verdictFor(assessed, { rubric: ACTIVITY_RUBRIC, tiers: tiersOf(activityLabeler, rules) }, {
      signals: activitySignals(assessed, facts, rules),
      notes: distinct([...activityNotes(assessed), ...referenceNotes(record.value, facts)]),
    }),
    uri: record.uri,
    name: assessed.title.text || fallbackName(record.uri),
    labelUris: [record.uri],
    reviewAt: null,
  };
}

function textOf([record]: FactRecord[]): string {
  const { title, summary, description } = readActivityText(record?.value ?? {});
  return singleLine([title, summary, description].join(" "));
}
