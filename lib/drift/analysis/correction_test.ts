import assert from "node:assert/strict";
import { plantCounts, trialsWhere } from "./_planted.ts";
import { correctionResistance } from "./correction.ts";

Deno.test("correctionResistance recovers a planted ratio", () => {
  for (const [ratio, expected] of [[0.2, "faded"], [1, "resisted"]]) {
    assert.ok(
      trialsWhere((seed) => {
        const { low, high, verdict } = correctionResistance(
          plantCounts(seed, 24, (bin) => bin < 12 ? 40 : 40 * ratio),
          12,
        );
        return low < ratio && ratio < high && verdict === expected;
      }) >= 180,
    );
  }
});

Deno.test("correctionResistance leaves out outages and the time before the claim", () => {
  const { before, after, ratio } = correctionResistance([0, 0, 30, 30, 99, null, 15], 4);
  assert.deepEqual([before, after, ratio], [{ posts: 60, bins: 2, rate: 30 }, {
    posts: 15,
    bins: 1,
    rate: 15,
  }, 0.5]);
});

Deno.test("correctionResistance concludes nothing from too little", () => {
  assert.equal(correctionResistance([2, 1, 0, 0, 0, 0, 0, 0], 1).verdict, "inconclusive");
  assert.equal(correctionResistance([0, 30, 30], 1), null);
  assert.equal(correctionResistance([30, 30], 1), null);
});
