import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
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
  await assert.rejects(
    read("text,when,author\na,b,c"),
    /no time column among: text, when, author. Name it with --time-column/,
  );
  await assert.rejects(read(`${CSV}"open,${TIME},ann\n`), /never closed/);
});

Deno.test("a quotation mark that a tab-separated post leaves open does not swallow the next rows", async () => {
  const texts = ['"We stay, said the mayor', "The dam cracked", 'He called it "a disaster"', '"Cut off'];
  const items = await read(
    ["author\ttime\ttext", ...texts.map((text) => `ann\t${TIME}\t${text}`)].join("\n"),
  );
  assert.deepEqual(items.map(({ row }) => [row.line, row.text]), texts.map((text, at) => [at + 2, text]));
});
