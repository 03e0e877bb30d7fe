import assert from "node:assert/strict";
import * as fc from "fast-check";
import { loadRules } from "@/lib/operations/assembly/assembly.ts";
import { Rig } from "@/tests/support/engine.ts";
import { activeLabels } from "@/tests/support/labels.ts";
import { activity, activityUri, fullActivity, fullOrganization, sampleDid } from "@/tests/support/records.ts";
import { templateOf } from "./assess.ts";
import { activityLabeler } from "./labeler.ts";

const did = sampleDid(1);
const ref = fullOrganization.location;

function verdictOf(value, facts = {}, env = {}) {
  const uri = activityUri(did, "a");
  return activityLabeler.judge(
    { subject: uri, records: [{ uri, cid: null, value }], pdsHost: null, ...facts },
    loadRules(env),
    0,
  ).verdict;
}

const prose = (length) => fullActivity.description.value.replaceAll(" ", "-").slice(0, length);

Deno.test("a title that is the summary is no signal from 50 characters, or beside a description to be fetched", () => {
  const tier = (title, more = {}, facts = {}) =>
    verdictOf({ title, shortDescription: title, ...more }, facts).tier;
  const title = "Creek day in Tolvane ----- litter picked by pupils";
  assert.deepEqual([title.length, tier(title), tier(title.slice(0, 49))], [50, "draft", "likely-test"]);
  assert.equal(tier("Creek day", { description: ref }), "draft");
  assert.equal(tier("Creek day", { description: ref }, { missingRecords: [ref.uri] }), "likely-test");
});

Deno.test("activityLabeler gives a complete activity every point", () => {
  assert.deepEqual(verdictOf(fullActivity), {
    tier: "high-quality",
    score: 100,
    breakdown: {
      titleQuality: 15,
      shortDescQuality: 15,
      descriptionQuality: 20,
      hasImage: 10,
      hasWorkScope: 10,
      contributorQuality: 15,
      hasLocations: 5,
      hasDateRange: 5,
      hasRights: 5,
      repetitionFlags: 0,
      duplicateFields: 0,
    },
    signals: [],
    notes: [],
  });
});

Deno.test("activityLabeler gives partial credit, reads every shape, and pays nothing for padding", () => {
  const block = (block) => ({ block });
  const item = (plaintext, more?) => ({ content: { plaintext }, ...more });
  const cases = {
    titleQuality: [
      [{ title: null }, 0],
      [{ title: "Creek days" }, 5],
      [{ title: "Creek day 2" }, 10],
      [{ title: "植树" }, 5],
      [{ title: "清溪岭村民修复河岸湿地行动" }, 15],
      [{ title: `Creek day${" ".repeat(40)}${"!".repeat(40)}` }, 5],
    ],
    shortDescQuality: [[10, 0], [11, 5], [49, 5], [50, 10], [150, 10], [151, 15]].map((
      [n, points],
    ) => [{ shortDescription: prose(n) }, points])
      .concat([[{ shortDescription: `Beach cleanup${" ".repeat(150)}` }, 5]]),
    descriptionQuality: [[99, 5], [100, 10], [499, 10], [500, 15], [1000, 15], [1001, 20]].map((
      [n, points],
    ) => [{ description: prose(n) }, points]).concat([
      [{ description: { value: prose(100) } }, 10],
      [{ description: "." }, 0],
      [{ description: ref }, 0],
      [{ description: `We planted trees.${"\u200b\n. ".repeat(600)}` }, 5],
      [{
        description: {
          blocks: [
            block({ plaintext: prose(60) }),
            block({ children: [item("a", { orderedListChildren: { children: [item(prose(59))] } })] }),
          ],
        },
      }, 10],
    ]),
    hasImage: [
      [{ image: "https://img.sample/a.png" }, 10],
      [{ image: { uri: `ipfs://${ref.cid}` } }, 10],
      [{ image: "x:y" }, 0],
      [{ image: { ref: "a" } }, 0],
      [{
        image: { uri: "" },
      }, 0],
    ],
    hasWorkScope: [
      "soil",
      ref,
      { cid: ref.cid },
      { expression: "scope.hasAll(['soil'])", labels: ["soil"], version: "v1" },
      { withinAnyOf: ["soil"] },
      { $type: "a#workScopeAll", args: [{ atom: ref }] },
    ]
      .map((workScope) => [{ workScope }, 10]).concat([[{
        workScope: { $type: "a#workScopeString", scope: " " },
      }, 0]]),
    contributorQuality: [
      [{ contributors: [ref, ref], contributorsWeights: [3, 1] }, 12],
      [{ contributors: [{ contributorIdentity: "Ada", contributionWeight: "0,5" }] }, 10],
      [{
        contributors: ["", "lots"].map((contributionWeight) => ({
          contributorIdentity: ref,
          contributionWeight,
        })),
      }, 5],
      [{ contributors: undefined, contributions: [ref] }, 5],
      [{ contributors: [{}, null] }, 0],
    ],
    hasDateRange: [
      [{ endDate: undefined }, 2],
      [{ endDate: "2024-01-01T00:00:00Z" }, 0],
      [{
        startDate: undefined,
        endDate: undefined,
        workTimeFrameFrom: "2024-01-01",
        workTimeFrameTo: "2024-02-01",
      }, 5],
    ],
    repetitionFlags: [
      [{ description: "We love the river and the sea\nOh how we love it so\n".repeat(12) }, -15],
      [{ description: [1, 2, 3, 4].map((n) => `Results\n${prose(300 * n).slice(-300)}`).join("\n") }, 0],
    ],
    duplicateFields: [[{ description: ` ${fullActivity.shortDescription.toUpperCase()}` }, -20]],
  };
  for (const [key, rows] of Object.entries(cases)) {
    for (const [fields, points] of rows) {
      const { breakdown, signals } = verdictOf({ ...fullActivity, ...fields });
      assert.deepEqual(
        [breakdown[key], signals],
        [points, []],
        `${key} ${JSON.stringify(fields).slice(0, 200)} ${breakdown[key]}`,
      );
    }
  }
});

Deno.test("activityLabeler needs evidence for likely-test", () => {
  const tier = (title, shortDescription, ...rest) => verdictOf({ title, shortDescription }, ...rest).tier;
  assert.equal(tier("Creek day", "We cleared litter."), "draft");
  assert.equal(tier("Friends of Tana River", "Friends of Tana River replants the banks."), "draft");
  assert.equal(tier("Creek day", "creek day"), "likely-test");
  for (const more of [{ description: prose(200) }, { image: fullActivity.image }]) {
    const { signals, notes } = verdictOf({ title: "Creek day", shortDescription: "Creek day", ...more });
    assert.deepEqual([signals, notes.map(({ code }) => code)], [[], ["title-is-summary"]]);
  }
  assert.equal(tier("Creek day", "spam ".repeat(40)), "likely-test");
  assert.equal(
    tier("Creek day", "We cleared litter.", { pdsHost: "a.sample" }, { TEST_PDS_HOSTS: "a.sample" }),
    "likely-test",
  );
});

Deno.test("activityLabeler changes tier at 50 and 75", () => {
  const seventyFive = { ...fullActivity, image: undefined, workScope: undefined, rights: undefined };
  const fifty = { ...seventyFive, description: undefined, locations: undefined };
  const tiers = [seventyFive, fifty].flatMap((record) => [record, { ...record, endDate: undefined }]).map((
    record,
  ) => verdictOf(record).tier);
  assert.deepEqual(tiers, ["high-quality", "standard", "standard", "draft"]);
});

Deno.test("activityLabeler judges any shape, and the breakdown adds up to a score of zero or more", async () => {
  const fields = Object.entries(fullActivity).map((
    [key, good],
  ) => [key, fc.oneof(fc.constant(good), fc.jsonValue(), fc.constant("la di da\n".repeat(20)))]);
  await fc.assert(
    fc.property(fc.record(Object.fromEntries(fields), { requiredKeys: [] }), (record) => {
      const { score, breakdown } = verdictOf(record);
      assert.equal(Object.values(breakdown).reduce((sum, points) => sum + points), score);
      assert.ok(score >= 0);
    }),
    { seed: 3, numRuns: 500 },
  );
});

Deno.test("a template flood is flagged whole, and unflagged when it shrinks to a few editions", async () => {
  using rig = await Rig.open({ LABELERS: "activity" });
  const numbered = (n, author = did) =>
    activity(author, `r${n}`, { ...fullActivity, title: `Village solar drive ${n}` });
  const flagged = () =>
    Object.values(activeLabels(rig.history())).filter((tier) => tier === "likely-test").length;
  for (let n = 1; n <= 9; n++) await rig.send(numbered(n));
  await rig.send(numbered(10, sampleDid(2)));
  assert.equal(flagged(), 0);
  await rig.send(numbered(10));
  assert.equal(flagged(), 10);
  assert.equal(
    JSON.parse(rig.db.value("SELECT unpacked(facts) FROM receipt_inputs ORDER BY receipt_id DESC"))
      .lookalikes,
    10,
  );
  await rig.send(activity(did, "r1", null));
  assert.deepEqual([flagged(), Object.keys(activeLabels(rig.history())).length], [0, 10]);
});

Deno.test("a series with measurements of its own is no flood, though a counter may recur in the text", async () => {
  const flaggedOfTwelve = async (fields) => {
    using rig = await Rig.open({ LABELERS: "activity" });
    await rig.send(
      Array.from({ length: 12 }, (_, n) => activity(did, `r${n}`, { ...fullActivity, ...fields(n + 1) })),
    );
    return Object.values(activeLabels(rig.history())).filter((tier) => tier === "likely-test").length;
  };
  const report = (n) => ({
    title: `Annual report ${2010 + n}`,
    shortDescription: `We planted ${n * 170} trees with ${n + 30} volunteers.`,
  });
  const drive = (n) => ({
    title: `Solar drive ${n}`,
    shortDescription: `Solar drive ${n} brought 12 panels to 3 villages.`,
  });
  assert.deepEqual([await flaggedOfTwelve(report), await flaggedOfTwelve(drive)], [0, 12]);
});

Deno.test("only the title's own number is its counter, not one that it starts with", () => {
  const keyWith = (hectares) =>
    templateOf({ title: "Plot 12", shortDescription: `Plot ${hectares} ha, with 300 trees.` });
  assert.notEqual(keyWith(1), keyWith(12));
});

Deno.test("a location that could never be looked up earns nothing, alone or beside a missing one", () => {
  const points = (locations, facts?) =>
    verdictOf({ ...fullActivity, locations }, facts).breakdown.hasLocations;
  const broken = { ...ref, uri: "x" };
  assert.deepEqual(
    [points([broken]), points([broken, ref], { missingRecords: [ref.uri] }), points([broken, ref])],
    [0, 0, 5],
  );
});
