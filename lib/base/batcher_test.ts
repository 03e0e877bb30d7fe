import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import { Batcher } from "./batcher.ts";

/** The sizes of the commits, when so many items arrive in each turn of the event loop. */
async function commitsOf(arrivals) {
  const sizes = [];
  const commit = ({ length }) => Promise.resolve(void sizes.push(length));
  const batcher = new Batcher(commit, new AbortController().signal);
  for (const count of [...arrivals, 0, 0]) {
    for (let item = 0; item < count; item++) await batcher.add(item);
    await setImmediate();
  }
  return sizes;
}

Deno.test("a trickle is committed at once, and a backlog in batches that end when it does", async () => {
  assert.deepEqual(await commitsOf([1, 2, 3]), [1, 2, 3]);
  assert.deepEqual(await commitsOf([100, 100, 100, 1, 1]), [301, 1]);
  assert.deepEqual(await commitsOf([600, 600]), [1000, 200]);
});
