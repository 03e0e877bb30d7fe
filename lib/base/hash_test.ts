import assert from "node:assert/strict";
import canonicalize from "canonicalize";
import * as fc from "fast-check";
import { canonicalJson } from "./hash.ts";

const outcomeOf = (write, value) => {
  try {
    return write(value) ?? "null";
  } catch (error) {
    return error.message;
  }
};

Deno.test("canonicalJson writes and refuses exactly what the RFC 8785 library does, and changes no input", () => {
  const key = fc.constantFrom(
    "",
    "$type",
    "a",
    "B",
    "b",
    "9",
    "10",
    "1a",
    "-1",
    "__proto__",
    "é",
    "😀",
    "\uffff",
  );
  const odd = fc.constantFrom(undefined, NaN, Infinity, -0, 1e21, "\ud800", new Date(0), { "\udc00": 1 });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      { arbitrary: fc.jsonValue({ maxDepth: 0 }), weight: 4 },
      odd,
      { arbitrary: fc.array(tie("value"), { maxLength: 3 }), weight: 4 },
      {
        arbitrary: fc.array(fc.tuple(key, tie("value")), { maxLength: 3 }).map(Object.fromEntries),
        weight: 8,
      },
    ),
  }));
  fc.assert(
    fc.property(value, (value) => {
      const before = JSON.stringify(value);
      assert.equal(outcomeOf(canonicalJson, value), outcomeOf(canonicalize, value));
      assert.equal(JSON.stringify(value), before);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

Deno.test("canonicalJson takes nesting that is deeper than the stack", () => {
  const json = "[".repeat(50_000) + "]".repeat(50_000);
  assert.equal(canonicalJson(JSON.parse(json)), json);
});
