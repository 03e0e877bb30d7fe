import assert from "node:assert/strict";
import * as fc from "fast-check";
import { HeldClusters } from "./held_clusters.ts";
import { MAX_NUMBERS, MAX_TERMS } from "./signature.ts";

const signature = fc.record({
  terms: fc.uniqueArray(fc.nat(200).map((term) => term << 4), {
    minLength: 1,
    maxLength: MAX_TERMS,
    size: "max",
  }),
  numbers: fc.array(fc.nat(9999), { maxLength: MAX_NUMBERS }),
  directions: fc.nat(2 ** 30),
  negators: fc.nat(7),
  denied: fc.boolean(),
  isPassive: fc.boolean(),
}, { noNullPrototype: true });

Deno.test("HeldClusters gives back each cluster whole or not at all, whatever came and went", () => {
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 9 }), fc.option(signature)), { minLength: 40 });
  fc.assert(fc.property(steps, (steps) => {
    const held = new HeldClusters(10), model = new Map();
    for (const [id, signature] of steps) {
      if (!signature || model.get(id)?.length === 8) assert.equal(held.drop(id), model.delete(id));
      else {
        held.add(id, signature);
        model.getOrInsert(id, []).push(signature);
      }
      for (const [other, members] of model) {
        if (other !== id && !held.has(other)) model.delete(other);
        else assert.deepEqual(held.membersOf(other).map(({ signature }) => signature), members);
      }
      assert.equal(held.size, [...model.values()].flat().length);
      assert.ok(held.size <= 10);
    }
  }));
});
