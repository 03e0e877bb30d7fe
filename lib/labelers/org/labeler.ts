import { ORGANIZATION } from "./organization.ts";
import { LEGACY_PROFILE, PROFILE } from "./profile.ts";
import type { Rules } from "@/lib/config/settings.ts";
import type { Facts, Judgement, Labeler, Tier } from "@/lib/labelers/contract/labeler.ts";
import { recordIn } from "@/lib/labelers/contract/records.ts";
import { LIKELY_TEST, verdictFor } from "@/lib/labelers/contract/rubric.ts";
import { orgNotes, orgSignals } from "./findings.ts";
import { GOOD_CLASSES } from "@/lib/labelers/detect/outside_signals.ts";
import { classifierText, merge, urlsIn } from "./merge.ts";
import { ESTABLISHED_AFTER, orgRubric } from "./rubric.ts";

const TIERS: readonly Tier[] = [
  {
    value: LIKELY_TEST,
    glyph: "⚠",
    name: "Likely Test",
    description:
      "The account shows clear signs of being a test, such as a placeholder name or a test server.",
  },
  {
    value: "standard",
    glyph: "●",
    name: "Standard",
    description: "An organization with no sign of being a test, whose records are not yet complete.",
    minScore: 0,
  },
  {
    value: "high-quality",
    glyph: "✦",
    name: "High Quality",
    description: "An organization whose records are largely complete.",
    minScore: 70,
  },
];

export const orgLabeler: Labeler = {
  name: "org",
  noun: { one: "organization", many: "organizations" },
  ruleVersion: 1,
  mainCollection: ORGANIZATION,
  collections: [ORGANIZATION, PROFILE, LEGACY_PROFILE],
  tiers: TIERS,
  criteria: orgRubric,
  subjectOf: ({ did }) => did,
  urlsIn,
  classifier: { goodClass: GOOD_CLASSES.org, textOf: classifierText },
  judge,
};

function judge(facts: Facts, rules: Rules, now: number): Judgement | null {
  // People use the same profile record, so a profile alone is not an organization.
  const record = recordIn(facts.records, ORGANIZATION);
  if (!record) return null;
  const org = merge(record, facts, rules, now);
  const milestones = org.foundedAt === undefined ? [] : [org.foundedAt, org.foundedAt + ESTABLISHED_AFTER];
  const labelUris = { did: [facts.subject], record: [record.uri], both: [facts.subject, record.uri] };
  return {
    verdict: verdictFor(org, { rubric: orgRubric(rules), tiers: TIERS }, {
      signals: orgSignals(org),
      notes: orgNotes(org),
    }),
    uri: record.uri,
    name: org.profile.displayName || shortDid(facts.subject),
    unlisted: org.organization.unlisted,
    labelUris: labelUris[rules.ORG_LABEL_SUBJECT],
    reviewAt: milestones.find((moment) => moment > now) ?? null,
  };
}

export function shortDid(did: string): string {
  return `${did.replace("did:plc:", "").slice(0, 12)}…`;
}
