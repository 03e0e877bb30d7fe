import assert from "node:assert/strict";
import development from "@/evaluation/development.json" with { type: "json" };
import { activityOf } from "@/demo/activities.ts";
import { inventOrganizations, organizationOf, profileOf } from "@/demo/organizations.ts";
import { Random } from "@/demo/random.ts";
import { hashOf } from "@/lib/base/hash.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";
import { loadRules } from "@/lib/operations/assembly/assembly.ts";
import { seal } from "@/lib/store/ledger/receipt.ts";
import { ACTIVITY, ORGANIZATION, PROFILE } from "@/tests/support/records.ts";

/** A digest of each labeler's verdicts on a fixed corpus. When one changes, raise that labeler's `ruleVersion` and add a line. */
const DIGESTS = {
  "org 1": "398449e82fa9b909",
  "org 2": "7342ddddec10870c",
  "org 3": "09e58ef17f6615a1",
  "activity 1": "f272d3cd48a97bc9",
  "activity 2": "fe65a2b0cd72f1b8",
  "activity 3": "a827d96c01660224",
};

const NOW = Date.parse("2026-06-01T00:00:00Z");

function corpus() {
  const random = new Random(7);
  const organizations = inventOrganizations(random, (slug) => `https://${slug}.org`);
  const facts = (records, more?) => ({
    subject: "did:example:a",
    records: Object.entries(records).map(([collection, value]) => ({
      uri: `at://did:example:a/${collection}/self`,
      cid: null,
      value,
    })),
    pdsHost: random.pick(["certified.one", "test.sample", null, null]),
    ...more,
  });
  const texts = (kind) => [...development.junk[kind], ...development.sincere[kind]];
  return {
    org: [
      ...organizations.map((org) =>
        facts({ [PROFILE]: profileOf(org, random), [ORGANIZATION]: organizationOf(org, random) })
      ),
      ...texts("names").map((displayName) => facts({ [PROFILE]: { displayName }, [ORGANIZATION]: {} })),
    ],
    activity: [
      ...organizations.map((org) =>
        facts({ [ACTIVITY]: activityOf(org, random) }, { lookalikes: random.below(12) })
      ),
      ...texts("titles").flatMap((text) => [{ title: text }, { shortDescription: text }]).map((value) =>
        facts({ [ACTIVITY]: value })
      ),
    ],
  };
}

Deno.test("verdicts change only together with the rule version", () => {
  const realNow = Date.now;
  Date.now = () => NOW;
  const inputs = corpus();
  Date.now = realNow;
  for (const { name, ruleVersion, judge } of RECORD_LABELERS) {
    const verdicts = inputs[name].map((facts) =>
      judge(facts, loadRules({ TEST_PDS_HOSTS: "test.sample" }), NOW)
    ).map((j) =>
      // The audit derives these from the inputs too, so a change in them would fail an honest database.
      j && [seal(j.verdict), j.name, j.website ?? "", JSON.stringify([j.verdict.signals, j.verdict.notes])]
    );
    assert.equal(
      hashOf(verdicts).slice(0, 16),
      DIGESTS[`${name} ${ruleVersion}`],
      `${name} ${hashOf(verdicts).slice(0, 16)}`,
    );
  }
});
