import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { tempFolder } from "@/tests/support/process.ts";
import { readArchive } from "./archive_items.ts";
import { ArchiveText } from "./archive_text.ts";

const TEXT = 'Café "Lido" shut,\nat last';
const TIME = "2026-03-21T14:30:00Z";
const CELL = `"${TEXT.replaceAll('"', '""')}"`;
const CSV = `text,time,author\n${CELL},${TIME},ann\n`;

async function read(content, { encoding, ...options } = {}) {
  using folder = tempFolder();
  return await Array.fromAsync(
    readArchive(new ArchiveText(folder.file("posts", content), encoding), options),
  );
}

Deno.test("readArchive reads one table alike however it was saved", async () => {
  const [{ row }] = await read(CSV);
  assert.deepEqual([row.text, row.time, row.line], [TEXT, Date.parse(TIME), 2]);
  const nested = { kind: "post", record: { text: TEXT, createdAt: TIME }, author: { handle: "@Ann" } };
  const files = [
    [`\ufeff${CSV.replaceAll("\n", "\r\n")}`],
    [Buffer.from(`\ufeff${CSV.replaceAll("\n", "\r")}`, "utf16le")],
    [gzipSync(CSV)],
    [Buffer.from(CSV, "latin1"), { encoding: "windows-1252" }],
    [`sep=;\nPosts in March\n\nUser Name; Created At ;Full Text\n;;\nann;${TIME};${CELL}`],
    [`date\ttime\tuser\ttweet\n2026-03-21\t14:30\tann\t${CELL}\n`],
    [`wer,wann,was\nann,${TIME},${CELL}`, { textColumn: "was", timeColumn: "Wann", authorColumn: "wer" }],
    [JSON.stringify(nested)],
    [CSV.replace("ann", "ａｎｎ")],
    [JSON.stringify([nested], null, 2)],
  ];
  for (const file of files) {
    const items = await read(...file);
    assert.deepEqual(items.map((item) => ({ ...item.row, line: 2 })), [row], JSON.stringify(items));
  }
});

Deno.test("readArchive names the line and the cause of what it cannot read", async () => {
  const items = await read(
    Buffer.from(`${CSV}x,soon,ann\nx,${TIME},\nx,y,${TIME},ann\nx,${TIME},ann`, "latin1"),
  );
  assert.deepEqual(items.map(({ line, problem, row }) => [line ?? row.line, problem?.split(".")[0]]), [
    [2, "The text is not valid UTF-8"],
    [4, '"soon" is not a time'],
    [5, "The author is missing"],
    [6, "The row has 4 cells and the header 3"],
    [7, undefined],
  ]);
  assert.match((await read("text,time,author\na,01/02/2026,ann"))[0].problem, /--date-order/);
  await assert.rejects(
    read("text,when,author\na,b,c"),
    /no time column among: text, when, author. Name it with --time-column/,
  );
});

Deno.test("a quotation mark that a tab-separated post leaves open does not swallow the next rows", async () => {
  const texts = ['"We stay, said the mayor', "The dam cracked", 'He called it "a disaster"', '"Cut off'];
  const items = await read(
    ["author\ttime\ttext", ...texts.map((text) => `ann\t${TIME}\t${text}`)].join("\n"),
  );
  assert.deepEqual(items.map(({ row }) => [row.line, row.text]), texts.map((text, at) => [at + 2, text]));
});

const LAYOUTS = [["author", "time", "text"], ["text", "time", "author"], ["time", "text", "author"]];
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const tableOf = (names, texts, delimiter = ",") =>
  [names, ...texts.map((text) => names.map((name) => ({ text, time: TIME, author: "ann" })[name]))]
    .map((cells) => cells.join(delimiter)).join("\n");
const told = (items) => items.filter(({ row }) => !row).map(({ line }) => line);
const textsIn = (items) => items.flatMap(({ row }) => row?.text ?? []);

Deno.test("a stray quotation mark in CSV is named, and every row is still read", async () => {
  for (const names of LAYOUTS) {
    for (const last of ['He called it "a disaster"', quoted("Wet, and cold"), "Nothing closes it"]) {
      const texts = ['"We stay, said the mayor', "The dam cracked"];
      const items = await read(tableOf(names, [...texts, last]));
      assert.deepEqual(textsIn(items), [...texts, last.replace(/^"(.*)"$/, "$1")]);
      assert.deepEqual([told(items), items.flatMap(({ row }) => row?.line ?? [])], [[2], [2, 3, 4]]);
    }
  }
});

Deno.test("valid CSV whose post seems to hold other rows is read as it stands, with a warning", async () => {
  for (const names of LAYOUTS) {
    const texts = ['"We stay', 'The crack is 5"'];
    const items = await read(tableOf(names, texts));
    assert.deepEqual([told(items), textsIn(items).length], [[2], 1]);
    assert.deepEqual(textsIn(await read(tableOf(names, texts, "\t"))), texts);
  }
});

Deno.test("no quotation marks lose a row unnamed, and proper ones change no text", async () => {
  const textOf = (...parts) =>
    fc.array(fc.constantFrom('"', '""', "dam", " x", ",", ...parts), { minLength: 1, maxLength: 5 })
      .map((all) => all.join(""));
  const tables = (text) => [fc.constantFrom(...LAYOUTS), fc.array(text, { minLength: 1, maxLength: 5 })];
  await fc.assert(
    fc.asyncProperty(...tables(textOf()), async (names, texts) => {
      const items = await read(tableOf(names, texts));
      const lines = new Set(items.map((item) => item.row?.line ?? item.line));
      for (const { line, warning, problem } of items) {
        const through = Number(/Lines \d+ to (\d+) /.exec(warning ?? problem)?.[1]);
        for (let next = line; next <= through; next++) lines.add(next);
      }
      assert.equal(lines.size, texts.length);
    }),
    { seed: 1, numRuns: 500 },
  );
  await fc.assert(
    fc.asyncProperty(...tables(textOf("\n")), async (names, texts) => {
      const items = await read(tableOf(names, texts.map(quoted)));
      assert.deepEqual([textsIn(items), told(items)], [texts.map((text) => text.trim()), []]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("a table with a column called kind is no stream, and an event of an unknown kind is named", async () => {
  const lines = (...values) => values.map((value) => JSON.stringify(value)).join("\n");
  const row = { kind: "post", author: "ann", time: TIME, text: TEXT };
  const items = await read(lines({ ...row, time: "soon" }, row));
  assert.deepEqual([told(items), textsIn(items)], [[1], [TEXT]]);
  assert.deepEqual(told(await read(lines({ kind: "comit", did: "did:web:a.test", time_us: 1.7e15 }))), [1]);
});
