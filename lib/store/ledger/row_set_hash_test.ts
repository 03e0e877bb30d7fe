import assert from "node:assert/strict";
import * as fc from "fast-check";
import { sha256 } from "@/lib/base/hash.ts";
import { RowSetHash } from "./row_set_hash.ts";

const rowsOf = (count, content = "a") =>
  Array.from({ length: count }, (_, n) => ({ key: `row ${n}`, content }));

function leftOf(added, removed) {
  let set = new RowSetHash();
  for (const row of added) set.add(row);
  set = RowSetHash.fromBytes(set.toBytes());
  for (const row of removed) set.remove(row);
  return set;
}

Deno.test("the same rows cancel in any order, and one that was added, changed or removed is named", () => {
  const text = fc.string({ unit: "grapheme", minLength: 1, maxLength: 4 }).filter((key) =>
    !key.includes("\0")
  );
  const rows = fc.uniqueArray(fc.record({ key: text, content: text }), {
    minLength: 1,
    selector: ({ key }) => key,
  });
  fc.assert(
    fc.property(rows, (all) => {
      const [first, ...rest] = all;
      assert.ok(leftOf(all, all.toReversed()).isEmpty);
      const changed = [{ ...first, content: `${first.content}!` }, ...rest];
      for (const left of [leftOf(all, rest), leftOf(rest, all), leftOf(all, changed)]) {
        assert.deepEqual([left.isEmpty, left.someKey()], [false, first.key]);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});

Deno.test("among thousands of changed rows, the one that is named is one of them", () => {
  for (const count of [2, 3, 50, 3000]) {
    const rows = rowsOf(count + 500);
    const key = leftOf(rows, [...rowsOf(count, "b"), ...rows.slice(count)]).someKey();
    assert.ok(rowsOf(count).some((row) => row.key === key), `${count}: ${key}`);
  }
});

Deno.test("a row twice is not no row, and text cannot move from a key to its content", () => {
  assert.ok(!leftOf([...rowsOf(1), ...rowsOf(1)], []).isEmpty);
  assert.ok(!leftOf([{ key: "ab", content: "c" }], [{ key: "a", content: "bc" }]).isEmpty);
});

Deno.test("similar keys do not mix into one that was never there", () => {
  const rows = ["b", "c", "d"].map((letter) => ({ key: `private-${letter}`, content: "" }));
  assert.doesNotMatch(new TextDecoder().decode(leftOf(rows, []).toBytes()), /private-[^bcd]/);
});

Deno.test("a key that was taken away leaves no trace, and the stored form stays as it is", () => {
  const secret = { key: "https://private.sample/", content: "" };
  const holdsIt = (set) => new TextDecoder().decode(set.toBytes()).includes("private");
  assert.deepEqual([holdsIt(leftOf([secret], [])), holdsIt(leftOf([secret], [secret]))], [true, false]);
  assert.equal(
    sha256(leftOf(rowsOf(3), rowsOf(1)).toBytes()),
    "1a129ef32598a7738c9fa7015199901325f5364d39f5e8bd791b0791fd99dff6",
  );
});
