import assert from "node:assert/strict";
import * as fc from "fast-check";
import { openForWriting } from "@/lib/store/open.ts";
import { appendLabel } from "./log.ts";
import { queryLabels } from "./query.ts";

function logOf(rows) {
  const db = openForWriting(":memory:");
  db.exec("PRAGMA foreign_keys = OFF");
  for (const row of rows) appendLabel(db, { ver: 1, src: "did:a", val: "v", cts: "", ...row }, 1);
  return db;
}

function walk(db, query, bounds?) {
  const pages = [];
  for (let cursor = 0; cursor !== undefined;) {
    const page = queryLabels(db, { sources: [], ...query, cursor }, bounds);
    assert.ok(page.labels.length <= query.limit && (page.cursor ?? Infinity) > cursor);
    pages.push(page.labels.map(({ seq }) => seq));
    cursor = page.cursor;
  }
  return pages;
}

Deno.test("queryLabels agrees with a plain filter for any patterns, page size and bounds", async () => {
  const text = (letters) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 4 });
  const src = fc.constantFrom("did:a", "did:b");
  const rows = fc.array(
    fc.record({ uri: text("aAb_%é"), val: fc.constantFrom("v", "w"), src, neg: fc.boolean() }),
    {
      minLength: 20,
      maxLength: 80,
    },
  );
  const query = fc.record({
    patterns: fc.array(text("aAb_%é***"), { maxLength: 3 }),
    sources: fc.array(src, { maxLength: 1 }),
    limit: fc.integer({ min: 1, max: 9 }),
  });
  const bounds = fc.record({ narrow: fc.nat(12), scan: fc.integer({ min: 1, max: 30 }) });
  await fc.assert(
    fc.property(rows, query, bounds, (rows, query, bounds) => {
      const patterns = query.patterns.map((pattern) => new RegExp(`^${pattern.replaceAll("*", ".*")}$`));
      const expected = rows.flatMap(({ uri, val, src }, index) =>
        rows.findLastIndex((row) => row.uri === uri && row.val === val && row.src === src) === index &&
          (patterns.length === 0 || patterns.some((pattern) => pattern.test(uri))) &&
          query.sources.every((source) => source === src)
          ? [index + 1]
          : []
      );
      const db = logOf(rows);
      const pages = walk(db, query, bounds);
      db.close();
      assert.deepEqual(pages.flat(), expected);
      if (!query.patterns.some((pattern) => /\*./.test(pattern))) {
        assert.deepEqual(pages[0], expected.slice(0, query.limit));
      }
    }),
    { seed: 2, numRuns: 400 },
  );
});

Deno.test("queryLabels stops an inner * at its bound and gives a cursor to go on from", () => {
  const db = logOf([...Array.from({ length: 25 }, (_, n) => ({ uri: `at://${n}/a` })), { uri: "at://x/b" }]);
  assert.deepEqual(walk(db, { patterns: ["at://*/b"], limit: 10 }, { narrow: 5, scan: 10 }), [
    [],
    [],
    [26],
    [],
  ]);
  db.close();
});

Deno.test("queryLabels reads a bounded part of the log for nested prefixes and for an unknown source", () => {
  using db = openForWriting(":memory:");
  db.exec("PRAGMA foreign_keys = OFF");
  const label = { ver: 1, src: "did:example:a", val: "standard", cts: "2026-01-01T00:00:00.000Z" };
  for (let n = 0; n < 300; n++) {
    appendLabel(db, { ...label, uri: `${n < 100 ? "did:" : "at://"}example/${n}` }, 0);
  }
  const patterns = Array.from({ length: 12 }, (_, n) => `${"at://example/".slice(0, n + 1)}*`);
  const ask = (sources, index) => {
    let statements = 0;
    const counting = new Proxy(db, {
      get: (target, name) => (...values) => (statements++, target[name](...values)),
    });
    const { labels, cursor } = queryLabels(counting, { patterns, sources, cursor: 0, limit: 5 }, {
      narrow: 10,
      scan: 20,
      index,
    });
    return { count: labels.length, cursor, isCheap: statements < patterns.length };
  };
  assert.deepEqual(ask(["did:example:unknown"], 1000), { count: 0, cursor: undefined, isCheap: true });
  assert.deepEqual(ask([label.src], 50).cursor, 25);
  assert.deepEqual(ask([label.src], 1000).count, 5);
});
