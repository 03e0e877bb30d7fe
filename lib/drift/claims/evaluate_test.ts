import assert from "node:assert/strict";
import { evaluateClaims, measureFlips } from "./evaluate.ts";

Deno.test("evaluateClaims counts hits, false merges and misses", () => {
  const a = "The Alder dam collapsed overnight";
  const { precision, recall, f1, gated, rankedFirst } = evaluateClaims([
    { a, b: "Alder dam collapses", label: 1 },
    { a, b: "Alder dam collapsed overnight in my dream", label: 0 },
    { a, b: "A reservoir wall gave way", label: 1 },
    { a: "hi", b: "hi", label: 1 },
  ]);
  assert.deepEqual({ precision, recall, f1, gated }, {
    precision: 1 / 2,
    recall: 1 / 3,
    f1: 2 / 5,
    gated: 1,
  });
  assert.equal(rankedFirst, 1 / 2);
});

Deno.test("measureFlips counts an edit that carries a text over the gate", () => {
  const rates = measureFlips(["lovely weather", "The Alder dam collapsed overnight", "hi"]);
  assert.deepEqual([rates.small_edit, rates.casefold], [0.5, 0]);
});

Deno.test("evaluateClaims counts a merge between stories, and none within one", () => {
  const dam = "The Alder dam collapsed overnight", aside = "Engineers blame a cracked spillway";
  const { merges } = evaluateClaims([
    { a: dam, b: aside, label: 0 },
    { a: `${dam}!`, b: aside, label: 0 },
    { a: "Otters returned to the Corvale river", b: "Wildlife is back", label: 1 },
    { a: "Corvale river otters returned", b: "Good news from upstream", label: 0 },
  ]);
  assert.deepEqual(merges, { stories: 3, alone: 1 / 3, amongAll: 1 / 3 });
});
