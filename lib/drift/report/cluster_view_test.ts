import assert from "node:assert/strict";
import { claimName } from "./cluster_view.ts";

Deno.test("a cluster without words is said to have too few authors only if it has", () => {
  assert.deepEqual([2, 3, undefined].map((authors) => claimName({ id: 1, sample: null, authors })), [
    "Claim 1 (too few authors to quote)",
    "Claim 1 (no words are kept)",
    "Claim 1 (no words are kept)",
  ]);
});
