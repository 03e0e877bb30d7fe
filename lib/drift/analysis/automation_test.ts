import assert from "node:assert/strict";
import { plantCounts } from "./_planted.ts";
import { detectAutomation } from "./automation.ts";
import { sum } from "./series.ts";

function heavy(authors, rateOf) {
  const counts = plantCounts(1, authors, rateOf).filter(Boolean);
  return detectAutomation({
    posts: sum(counts),
    authors: counts.length,
    topAuthorPosts: Math.max(0, ...counts),
  }).singleAuthorHeavy;
}

Deno.test("detectAutomation finds a planted bot among passers-by, and not a crowd or a few posts", () => {
  assert.equal(heavy(6, (author) => author === 0 ? 80 : 1), true);
  assert.equal(heavy(200, (author) => author === 0 ? 20 : 1), false);
  assert.equal(heavy(1, () => 3), false);
});
