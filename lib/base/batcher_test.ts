import assert from "node:assert/strict";
import { Batcher } from "./batcher.ts";

/** As from a socket with a backlog, which never lets the event loop turn. */
async function batchLengths(count, size) {
  const lengths = [];
  const commit = (items) => Promise.resolve(void lengths.push(items.length));
  const batcher = new Batcher(commit, new AbortController().signal);
  for (let n = 0; n < count; n++) await batcher.add(n, size);
  await batcher.flush();
  await new Promise((resolve) => setTimeout(resolve));
  return lengths;
}

Deno.test("a batch of ordinary events ends by their number", async () => {
  assert.deepEqual(await batchLengths(4500, 1000), [2000, 2000, 500]);
});

Deno.test("a batch of bulky events ends by their size, so that its commit stays short", async () => {
  assert.deepEqual(await batchLengths(300, 32_768), [128, 128, 44]);
});
