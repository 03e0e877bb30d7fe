import assert from "node:assert/strict";
import { activityLabeler } from "@/lib/labelers/activity/labeler.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { CATALOG, loadRules } from "@/lib/operations/assembly/assembly.ts";
import { schemeOf } from "@/lib/web/pages/scheme.ts";
import { explain } from "./summary.ts";

const NOW = Date.parse("2026-06-01T00:00Z");
const ORG = {
  displayName: "Alderwick",
  description: "We restore the river.",
  website: "https://alderwick.org",
};

function factsOf(labeler, values) {
  const records = JSON.parse(JSON.stringify(labeler.form.recordsOf(values)))
    .map((value) => ({ uri: `at://did:example:a/${value.$type}/self`, cid: null, value }));
  return { subject: "did:example:a", records, pdsHost: null };
}

function check(labeler, values, rules = loadRules({})) {
  return explain(
    { labeler, subject: "", judgement: labeler.judge(factsOf(labeler, values), rules, NOW) },
    rules,
  );
}

Deno.test("advice on a website without its scheme promises what the fix earns", () => {
  const typed = check(orgLabeler, { ...ORG, website: "www.alderwick.org" });
  const promised = typed.advice.filter(({ key }) => key.startsWith("website")).map(({ points }) => points);
  assert.deepEqual(promised, [check(orgLabeler, ORG).score - typed.score]);
  assert.deepEqual(typed.validationNotes, [
    'The website is not a public address with https:// or http:// in front: "www.alderwick.org"',
  ]);
});

Deno.test("the forms take a year for a date, and say plainly what is none", () => {
  const year = check(orgLabeler, { ...ORG, foundedDate: "2005", avatar: "on" });
  assert.deepEqual([year.breakdown.foundedDateAge, year.breakdown.avatar, year.validationNotes], [5, 10, []]);
  assert.deepEqual(check(orgLabeler, { ...ORG, foundedDate: "long ago" }).validationNotes, [
    'The founding date is not a date such as 2005-03-01: "long ago"',
  ]);
});

Deno.test("the activity form divides weights as people write them", () => {
  const cases = {
    "60,40": ["60", "40"],
    "60, 40": ["60", "40"],
    "60% 40%": ["60%", "40%"],
    "10,20,70": ["10", "20", "70"],
    "0,5": ["0,5"],
    "1,5 2,5": ["1,5", "2,5"],
    "1,5;2,5": ["1,5", "2,5"],
    "0,5, 0,5": ["0,5", "0,5"],
  };
  for (const [weights, expected] of Object.entries(cases)) {
    const [{ contributors }] = activityLabeler.form.recordsOf({ weights });
    assert.deepEqual(contributors.map(({ contributionWeight }) => contributionWeight), expected);
  }
});

Deno.test("cut-offs follow their settings in verdicts, advice and pages", () => {
  assert.deepEqual(check(orgLabeler, ORG).nextTier.pointsNeeded, 25);
  assert.equal(check(orgLabeler, ORG, loadRules({ ORG_HIGH_QUALITY_SCORE: "45" })).tier, "high-quality");
  const rules = loadRules({ ACTIVITY_STANDARD_SCORE: "20", ACTIVITY_HIGH_QUALITY_SCORE: "33" });
  const { tier, nextTier } = check(activityLabeler, { title: "Creek day", image: "on", rights: "on" }, rules);
  assert.deepEqual([tier, nextTier.pointsNeeded], ["standard", 13]);
  assert.deepEqual(schemeOf(activityLabeler, rules).tiers.map(({ minScore }) => minScore), [
    33,
    20,
    0,
    undefined,
  ]);
});

Deno.test("cut-offs in the wrong order are refused", () => {
  const message = "ACTIVITY_STANDARD_SCORE must be lower than ACTIVITY_HIGH_QUALITY_SCORE; found 75 and 75";
  assert.throws(() => loadRules({ ACTIVITY_STANDARD_SCORE: "75" }), { message });
  assert.throws(() => CATALOG.loadSettings({ ACTIVITY_STANDARD_SCORE: "75" }), { message });
});

Deno.test("judgedValues has a short text for each criterion", () => {
  const rules = loadRules({});
  const facts = {
    ...factsOf(orgLabeler, { ...ORG, foundedDate: "2005" }),
    deadUrls: ["https://alderwick.org/"],
  };
  const org = orgLabeler.judgedValues(facts, rules, NOW);
  assert.deepEqual(Object.keys(org), orgLabeler.criteria(rules).map(({ key }) => key));
  assert.deepEqual([org.displayName, org.websiteResolves, org.foundedDateAge, org.banner], [
    "Alderwick",
    "alderwick.org (does not answer)",
    "2005-01-01",
    "",
  ]);
  const values = { title: "Creek day", description: "We cleared litter. ".repeat(9), weights: "60 lots" };
  const activity = activityLabeler.judgedValues(factsOf(activityLabeler, values), rules, NOW);
  assert.equal(activity.titleQuality, "9 characters: Creek day");
  assert.equal(activity.contributorQuality, "2 contributors, 1 with a weight, 0 with a role");
  assert.equal(activity.descriptionQuality.length, 80);
});
