import { excerpt } from "@/lib/base/text/clean.ts";
import { shortAddress } from "@/lib/base/urls.ts";
import {
  type Facts,
  fallbackName,
  type Judgement,
  type Labeler,
  type Mark,
  type Tier,
} from "@/lib/labelers/contract/labeler.ts";
import { BARRED_TIER } from "@/lib/labelers/contract/proof.ts";
import { recordIn } from "@/lib/labelers/contract/records.ts";
import {
  cutOffSettings,
  judgedValuesOf,
  LIKELY_TEST,
  tiersOf,
  verdictFor,
} from "@/lib/labelers/contract/rubric.ts";
import { orgNotes, orgSignals } from "./findings.ts";
import { ORG_FORM } from "./form.ts";
import { classifierText, merge, referencesIn, siteClaimIn, urlsIn } from "./merge.ts";
import { asksToBeUnlisted, ORGANIZATION } from "./organization.ts";
import { LEGACY_PROFILE, PROFILE } from "./profile.ts";
import { ESTABLISHED_AFTER, orgRubric } from "./rubric.ts";
import { ORG_RULE_SETTINGS, type OrgRules } from "./settings.ts";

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
    description:
      "An organization with no sign of being a test, whose records are incomplete or copy a proved account.",
    minScore: 0,
  },
  {
    value: "high-quality",
    glyph: "✦",
    name: "High Quality",
    description:
      "An organization whose records are largely complete. That does not mean that anyone has vetted it.",
    minScore: 70,
    minScoreSetting: "ORG_HIGH_QUALITY_SCORE",
  },
];

const DOMAIN_VERIFIED: Mark = {
  value: "domain-verified",
  glyph: "✓",
  name: "Domain Verified",
  description: "The account has proved that the website in its profile is its own.",
  setting: "ORG_DOMAIN_LABEL",
};

export const orgLabeler: Labeler<OrgRules> = {
  name: "org",
  noun: { one: "organization", many: "organizations" },
  ruleVersion: 3,
  mainCollection: ORGANIZATION,
  collections: [ORGANIZATION, PROFILE, LEGACY_PROFILE],
  tiers: TIERS,
  criteria: orgRubric,
  scope: "account",
  nameKey: "displayName",
  ruleSettings: { ...ORG_RULE_SETTINGS, ...cutOffSettings(TIERS) },
  labelTargets,
  isUnlisted: (records) => asksToBeUnlisted(recordIn(records, ORGANIZATION)?.value ?? {}),
  form: ORG_FORM,
  marks: [DOMAIN_VERIFIED],
  urlsIn,
  referencesIn,
  siteClaimIn,
  classifier: { goodClass: "well-formed actor profile", textOf: classifierText },
  judgedValues,
  judge,
};

function judgedValues(facts: Facts, rules: OrgRules, now: number): Record<string, string> {
  const record = recordIn(facts.records, ORGANIZATION);
  return record ? judgedValuesOf(merge(record, facts, rules, now), orgRubric(rules)) : {};
}

function judge(facts: Facts, rules: OrgRules, now: number): Judgement | null {
  // People use the same profile record, so a profile alone is not an organization.
  const record = recordIn(facts.records, ORGANIZATION);
  if (!record) return null;
  const org = merge(record, facts, rules, now);
  const milestones = org.foundedAt === undefined ? [] : [org.foundedAt, org.foundedAt + ESTABLISHED_AFTER];
  const tiers = tiersOf(orgLabeler, rules).filter(({ value }) =>
    !(facts.isImitation && value === BARRED_TIER)
  );
  return {
    verdict: verdictFor(org, { rubric: orgRubric(rules), tiers }, {
      signals: orgSignals(org),
      notes: orgNotes(org),
    }),
    uri: record.uri,
    name: org.name.text || fallbackName(facts.subject),
    website: org.site && shownAddress(org.site, facts),
    proof: facts.proof?.method,
    marks: facts.proof && rules.ORG_DOMAIN_LABEL ? [DOMAIN_VERIFIED.value] : [],
    labelUris: labelTargets(rules).map((target) => target === "did" ? facts.subject : record.uri),
    reviewAt: milestones.find((moment) => moment > now) ?? null,
  };
}

/** A short address drops a query or a long path, and would pass a tenant's proved page off as its host. */
function shownAddress(website: URL, { proof }: Facts): string {
  const short = shortAddress(website);
  return proof?.method === "rel-me" && proof.site !== short.toLowerCase() ? excerpt(proof.site) : short;
}

function labelTargets({ ORG_LABEL_SUBJECT }: OrgRules): ("did" | "record")[] {
  return ORG_LABEL_SUBJECT === "both" ? ["did", "record"] : [ORG_LABEL_SUBJECT];
}
