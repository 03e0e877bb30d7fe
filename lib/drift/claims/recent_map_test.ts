import assert from "node:assert/strict";
import * as fc from "fast-check";
import { RecentMap } from "./recent_map.ts";

Deno.test("RecentMap keeps its latest entries, and no more than twice its capacity", () => {
  const hash = fc.tuple(fc.nat(5), fc.nat(9)).map(([high, low]) => high * 2 ** 40 + low);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.array(hash, { size: "large" }), (capacity, hashes) => {
      const map = new RecentMap(capacity);
      hashes.forEach((hash, at) => map.set(hash, at + 1));
      const latestFirst = [...new Set(hashes.toReversed())];
      const kept = latestFirst.filter((hash) => map.get(hash) !== undefined);
      assert.deepEqual(kept.slice(0, capacity), latestFirst.slice(0, capacity));
      assert.ok(kept.length <= 2 * capacity);
      for (const hash of kept) assert.equal(map.get(hash), hashes.lastIndexOf(hash) + 1);
    }),
  );
});
