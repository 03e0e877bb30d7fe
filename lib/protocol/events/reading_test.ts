import assert from "node:assert/strict";
import * as fc from "fast-check";
import { canonicalJson } from "@/lib/base/hash.ts";
import { fullActivity, fullProfile } from "@/tests/support/records.ts";
import { BOUNDS, cidOf, readingOf, wholeValueOf } from "./reading.ts";

const keys = (count, name) => Object.fromEntries(Array.from({ length: count }, (_, n) => [name(n), n]));
const reversed = (value) =>
  Array.isArray(value)
    ? value.map(reversed)
    : value && typeof value === "object"
    ? Object.fromEntries(Object.entries(value).reverse().map(([key, item]) => [key, reversed(item)]))
    : value;

Deno.test("readingOf leaves an ordinary record whole", () => {
  for (const record of [fullProfile, fullActivity]) {
    assert.deepEqual(readingOf(record), { reading: record, isCut: false });
  }
});

Deno.test("readingOf bounds any shape, keeps the other fields, and ignores the order of keys", () => {
  const shapes = {
    text: { a: "x".repeat(900_000) },
    texts: { a: Array(100).fill("x".repeat(9000)) },
    list: { a: Array(200_000).fill(0) },
    object: { a: keys(20_000, (n) => `k${n}`) },
    fields: keys(20_000, (n) => `a${n}`),
    key: { ["k".repeat(500_000)]: 1 },
    deep: { a: JSON.parse("[".repeat(5000) + "]".repeat(5000)) },
  };
  for (const [name, shape] of Object.entries(shapes)) {
    const { reading, isCut } = readingOf({ ...shape, ...fullProfile });
    assert.ok(isCut && JSON.stringify(reading).length < 2 * BOUNDS.charactersPerField, name);
    assert.deepEqual({ ...reading, ...fullProfile }, reading, name);
    assert.deepEqual(readingOf(reading).reading, reading, name);
    if (name !== "deep") {
      assert.deepEqual(readingOf(reversed({ ...shape, ...fullProfile })).reading, reading, name);
    }
  }
});

Deno.test("readingOf cuts a pile of marks, even one with invisible characters in it", () => {
  for (const pile of ["\u0301\u0316", "\u0301\u200d", "\uff9e\u0316"]) {
    assert.equal(readingOf({ name: `a${pile.repeat(5000)}b` }).reading.name, `a${pile.repeat(15)}b`);
  }
});

Deno.test("the stored whole gives the same reading as the record that arrived", () => {
  fc.assert(
    fc.property(fc.dictionary(fc.string(), fc.jsonValue({ stringUnit: "binary" })), (record) => {
      const stored = JSON.parse(wholeValueOf(record, null).json);
      assert.equal(canonicalJson(readingOf(stored).reading), canonicalJson(readingOf(record).reading));
    }),
    { seed: 1 },
  );
  assert.equal(wholeValueOf(JSON.parse('{"n":1e999,"t":"\\ud800"}'), null).json, '{"n":null,"t":"\ufffd"}');
});

Deno.test("cidOf agrees with the reference encoder", async () => {
  const [{ cidForLex }, { jsonToLex }] = await Promise.all([
    import("@atproto/lex-cbor"),
    import("@atproto/lex-json"),
  ]);
  const cid = String(await cidForLex(jsonToLex(fullProfile)));
  assert.equal(cidOf(fullProfile), cid);
  assert.deepEqual([fullProfile, fullActivity].map((record) => wholeValueOf(record, cid).matchesCid), [
    true,
    false,
  ]);
});
