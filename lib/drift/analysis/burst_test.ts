import assert from "node:assert/strict";
import { plantCounts, trialsWhere } from "./_planted.ts";
import { burstScore } from "./burst.ts";

Deno.test("burstScore finds a planted burst, and none in steady noise", () => {
  const high = (last) =>
    trialsWhere((seed) =>
      burstScore(plantCounts(seed, 25, (bin) => bin < 24 ? 10 : last)).severity === "high"
    );
  assert.ok(high(50) >= 195);
  assert.equal(high(10), 0);
});

Deno.test("burstScore scores a first hour, and does not take an outage for silence", () => {
  assert.equal(burstScore([0, 0, 0, 40]).score, 40);
  assert.equal(burstScore([40, null, null, null, 40]).score, 0);
  assert.equal(burstScore([40, null]), null);
});
