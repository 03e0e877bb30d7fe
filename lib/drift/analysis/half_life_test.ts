import assert from "node:assert/strict";
import { plantCounts, trialsWhere } from "./_planted.ts";
import { halfLife } from "./half_life.ts";

const decaying = (seed) => plantCounts(seed, 60, (bin) => bin < 5 ? 2 : 200 * 0.5 ** ((bin - 5) / 6));

Deno.test("halfLife recovers a planted six bins, with an interval that covers it", () => {
  assert.ok(trialsWhere((seed) => Math.abs(halfLife(decaying(seed)).halfLife - 6) < 0.6) >= 190);
  assert.ok(
    trialsWhere((seed) => {
      const { low, high } = halfLife(decaying(seed));
      return low < 6 && 6 < high && high - low < 2;
    }) >= 180,
  );
});

Deno.test("halfLife sees through a masked outage, which as silence would mislead it", () => {
  const withGap = (gap) => halfLife(decaying(1).map((count, bin) => bin >= 8 && bin < 14 ? gap : count));
  assert.ok(Math.abs(withGap(null).halfLife - 6) < 0.6);
  assert.ok(withGap(null).halvedAfter >= 6);
  assert.ok(withGap(0).halvedAfter <= 3);
});

Deno.test("halfLife counts silent bins as time", () => {
  assert.ok(halfLife([100, ...Array(19).fill(0), 40]).halfLife < 1);
  assert.ok(halfLife([100, ...Array(19).fill(null), 40, 38]).halfLife > 10);
});

Deno.test("halfLife gives none for a claim that is rising, steady or tiny", () => {
  for (const series of [[], [0, 0], [5, 20, 80], [50, 48, 49, 47], [2, 1, 0, 0]]) {
    assert.equal(halfLife(series), null);
  }
});
