import assert from "node:assert/strict";
import { binCounts } from "./series.ts";

Deno.test("binCounts fills silence with zero and masks outages", () => {
  const rows = [[99, 7], [100, 1], [199, 2], [310, 4], [450, 5], [500, 7]].map(([time, count]) => ({
    time,
    count,
  }));
  const outages = [{ start: 350, end: 405 }];
  assert.deepEqual(binCounts(rows, { start: 100, end: 500, binMs: 100, outages }), [3, 0, null, 5]);
});
