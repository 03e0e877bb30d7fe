import assert from "node:assert/strict";
import { hashOf } from "@/lib/base/hash.ts";
import { CATALOG, loadRules } from "@/lib/operations/assembly/assembly.ts";
import { seal } from "@/lib/store/ledger/receipt.ts";

/** A digest of the verdicts on a fixed corpus, by rule version. When it changes, raise `ruleVersion` and add a line. */
const DIGESTS = { 1: "95353c35bc0e2428", 2: "b051ded688726de0" };

const NOW = Date.parse("2026-06-01T00:00:00Z");
const FEATURES = [
  {},
  { attributions: 1 },
  { boosters: 1 },
  { hedges: 2 },
  { attributions: 1, cited: [16] },
  { attributions: 1, cited: [16], sourceRemains: true },
  { alteredWords: 1 },
  { requotedWords: 1 },
  { links: ["a"] },
  { quotes: "a" },
  { daysAhead: 3 },
];

Deno.test("drift verdicts change only together with the rule version", () => {
  const { ruleVersion, judge } = CATALOG.named("drift");
  const verdicts = FEATURES.flatMap((post) =>
    [null, ...FEATURES].map((previous) => {
      const claim = {
        cluster: 1,
        observedAt: NOW,
        post,
        previous,
        editedFrom: null,
        isStatement: true,
        isDetectOnly: true,
      };
      const judgement = judge(
        { subject: "did:example:a", records: [], pdsHost: null, claim },
        loadRules({}),
        NOW,
      );
      return judgement && seal(judgement.verdict);
    })
  );
  assert.equal(hashOf(verdicts).slice(0, 16), DIGESTS[ruleVersion]);
});
