import assert from "node:assert/strict";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { Rig } from "@/tests/support/engine.ts";
import { newOrg, sampleDid } from "@/tests/support/records.ts";
import { readCharts } from "./overview.ts";
import { schemeOf } from "./scheme.ts";

Deno.test("the overview's charts count each subject, though those with the same scores are read once", async () => {
  using rig = await Rig.open();
  const tiers = ["high-quality", "high-quality", "high-quality", "standard", "likely-test"];
  await rig.send(tiers.flatMap((tier, n) => newOrg(sampleDid(n), tier)));
  const { scores, missed, sampleSize } = readCharts(
    rig.db,
    orgLabeler,
    schemeOf(orgLabeler, rig.config),
    rig.now,
  );
  assert.equal(sampleSize, 5);
  assert.deepEqual(scores.at(-1).parts, [["high-quality", 3], ["standard", 0], ["likely-test", 0]]);
  assert.equal(missed.at(-1).share, 1 / 4);
});
