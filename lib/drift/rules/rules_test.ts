import assert from "node:assert/strict";
import * as fc from "fast-check";
import { readPost } from "./features.ts";
import { DRIFT_RULES, judgeDrift } from "./rules.ts";

const DAM = "the Alder dam collapsed";
const LINK = "https://example.com/dam";
const features = (text) =>
  JSON.parse(JSON.stringify(readPost({ text, createdAt: "2026-03-01T23:00:00+02:00" }).features));
const fired = (previous, text, delta?) =>
  judgeDrift(features(text), previous && features(previous), delta).map(({ id }) => id);

const CASES = {
  provenance_laundering: {
    fires: [[`Reportedly ${DAM}`, DAM], [`According to Reuters ${DAM} ${LINK}`, DAM]],
    rests: [[DAM, `Reportedly ${DAM}`], [`Reportedly ${DAM}`, `Sources say ${DAM}`], [
      `Reportedly ${DAM}`,
      `${DAM} ${LINK}`,
    ]],
  },
  assertiveness_increase: {
    fires: [[`Maybe ${DAM}`, DAM], [`${DAM} ${LINK}`, `Confirmed: ${DAM} ${LINK}`]],
    rests: [[DAM, `Reportedly ${DAM}`], [DAM, `Confirmed: ${DAM} ${LINK}`], [null, `Confirmed: ${DAM}`], [
      `Maybe ${DAM}`,
      DAM,
      0.5,
    ]],
  },
  repeat_claim_no_new_evidence: {
    fires: [[DAM, DAM], [`${DAM} ${LINK} ${LINK}2`, `${DAM} ${LINK}?utm_source=x`]],
    rests: [[null, DAM], [`${DAM} ${LINK}`, `${DAM} ${LINK}2`]],
  },
  quote_mismatch: {
    fires: [[null, `The mayor: “${DAM}”`], [null, `According to Reuters ${DAM}`]],
    rests: [[null, `The mayor: "${DAM}" ${LINK}`], [null, `A 12" crack and ${DAM}`]],
  },
  time_inconsistency: {
    fires: [[null, `On 2026-03-09 ${DAM}`]],
    rests: [[null, `On 2026-03-02 ${DAM}`], [null, "The dam will reopen on 2026-03-09"], [
      null,
      `On 2026-19-45 ${DAM}`,
    ], [null, `${DAM} ${LINK}/2027-01-01`]],
  },
};

for (const { id } of DRIFT_RULES) {
  Deno.test(`${id} fires on drift`, () => {
    for (const posts of CASES[id].fires) assert.ok(fired(...posts).includes(id), posts.join(" | "));
  });
  Deno.test(`${id} rests otherwise`, () => {
    for (const posts of CASES[id].rests) assert.ok(!fired(...posts).includes(id), posts.join(" | "));
  });
}

fc.configureGlobal({ seed: 1 });

Deno.test("readPost stores nothing for a plain post", () => {
  assert.deepEqual(features(DAM), {});
});

Deno.test("readPost takes a record of any shape", async () => {
  const key = fc.constantFrom(
    ..."features uri external record media images image video ref $link tag".split(" "),
  );
  const junk = fc.anything({ key, maxDepth: 4 });
  await fc.assert(fc.property(junk, (record) => readPost(record) === null));
  await fc.assert(fc.property(junk, junk, junk, (embed, facets, createdAt) => {
    const { features } = readPost({ text: `On 2026-03-09 ${DAM}`, embed, facets, createdAt });
    assert.deepEqual(JSON.parse(JSON.stringify(features)), features);
  }));
});
