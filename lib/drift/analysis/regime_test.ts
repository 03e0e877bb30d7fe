import assert from "node:assert/strict";
import { plantCounts, trialsWhere } from "./_planted.ts";
import { entropy, mixShifts, rateShifts } from "./regime.ts";

Deno.test("rateShifts finds a planted rise and fall", () => {
  assert.ok(
    trialsWhere((seed) => {
      const bins = rateShifts(plantCounts(seed, 72, (bin) => bin >= 24 && bin < 48 ? 40 : 8)).map(({ bin }) =>
        bin
      );
      return bins.join() === "24,48";
    }) >= 180,
  );
});

Deno.test("rateShifts finds none in steady noise with a spike and an outage", () => {
  assert.ok(
    trialsWhere((seed) => {
      const counts = plantCounts(seed, 72, (bin) => bin === 10 ? 200 : 8);
      return rateShifts(counts.map((count, bin) => bin > 30 && bin < 40 ? null : count)).length === 0;
    }) >= 195,
  );
});

Deno.test("mixShifts finds once the bin where links give way to bare posts", () => {
  const links = plantCounts(1, 30, (bin) => bin < 20 ? 50 : 4);
  const bare = plantCounts(2, 30, (bin) => bin < 20 ? 4 : 50);
  const bins = links.map((link, bin) => bin === 7 ? null : { link, none: bare[bin] });
  assert.deepEqual(mixShifts(bins).map(({ bin }) => bin), [20]);
  assert.equal(entropy({ link: 5, none: 5, embed: 0 }), 1);
});
