/** Tells Jetstream events from a table, and JSON from CSV, and reads each. */
import { pipeline, Readable } from "node:stream";
import { parse } from "csv-parse";
import { parse as parseAll } from "csv-parse/sync";
import { inputName } from "@/cli/io/input.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { isObject, parseOr } from "@/lib/base/json.ts";
import {
  describeMissing,
  missingColumns,
  type TableOptions,
  TableReader,
  type TableRow,
} from "@/lib/drift/input/table.ts";
import { readDocuments } from "@/lib/labelers/offline/documents.ts";
import { MAX_EVENT_LENGTH, type SourceEvent } from "@/lib/protocol/events/events.ts";
import { isJetstreamMessage, readItem } from "@/lib/protocol/events/jetstream_events.ts";
import { type ArchiveText, lookAhead } from "./archive_text.ts";
import { mendQuotes, type Warning } from "./stray_quotes.ts";

/** A `problem` is a line that was left out. A `warning` is about one that may have been misread. */
export type ArchiveItem =
  | { event: SourceEvent }
  | { row: TableRow }
  | { line: number; problem: string }
  | Warning;

const DELIMITERS = [",", ";", "\t", "|"];
/** A header may come after a title and notes. */
const OPENING_LINES = 30;
const MOST_PRINTED_CHARACTERS = 256 * 2 ** 20;
const NOT_DECODED =
  "The text is not valid UTF-8. Save the file as UTF-8, or give --encoding, such as windows-1252";

export async function* readArchive(text: ArchiveText, options: TableOptions): AsyncGenerator<ArchiveItem> {
  const [opening, lines] = await lookAhead(
    text.lines(),
    (seen) => seen.length >= OPENING_LINES && !!seen.at(-1)?.trim(),
  );
  const filled = opening.map((line) => line.trim()).filter(Boolean);
  if (filled.length === 0) return;
  const isPrinted = /^(?:\[|\{$)/.test(filled[0]!);
  const header = isPrinted || filled[0]!.startsWith("{") ? undefined : findHeader(opening, options);
  if (header?.missing === 0) return yield* readCsv(text, lines, { ...header, options });
  if (header && !filled.some((line) => line.startsWith("{"))) {
    throw new UserError(`${inputName(text.path)}: ${describeMissing(header.names, options)}`);
  }

  const table = new TableReader(options);
  let isStream: boolean | undefined;
  for await (const { line, json, problem } of isPrinted ? printedValues(text, lines) : linesOfJson(lines)) {
    if (problem ?? text.isDamaged(json)) {
      yield { line, problem: problem ?? NOT_DECODED };
      continue;
    }
    const value = isStream ? undefined : parseOr(json, null);
    if (isObject(value)) {
      const item = table.read(value, line);
      // A table may have a column called `kind` too.
      isStream ??= isJetstreamMessage(value) &&
        ("time_us" in value || "commit" in value || "$type" in value) && typeof item === "string";
      if (!isStream) {
        yield typeof item === "string" ? { line, problem: item } : { row: item };
        continue;
      }
    }
    const { event } = readItem(json);
    if (!event) {
      yield { line, warning: "This is neither a record's event nor an account's, so it was passed over" };
    } else yield event.kind === "unusable" ? { line, problem: event.reason } : { event };
  }
}

interface JsonText {
  line: number;
  json: string;
  problem?: string;
}

async function* linesOfJson(lines: AsyncIterable<string>): AsyncGenerator<JsonText> {
  let line = 0;
  for await (const json of lines) {
    line++;
    if (json.trim()) yield { line, json: json.trim() };
  }
}

/** A list, or values printed over many lines, cannot be streamed. The items of a list are numbered as its lines. */
async function* printedValues({ path }: ArchiveText, lines: AsyncIterable<string>): AsyncGenerator<JsonText> {
  const all: string[] = [];
  let length = 0;
  for await (const line of lines) {
    if ((length += line.length) > MOST_PRINTED_CHARACTERS || line.length > MAX_EVENT_LENGTH) {
      throw new UserError(
        `${inputName(path)}: This JSON is too large to read whole. Save it with one post on each line`,
      );
    }
    all.push(line);
  }
  for (const document of readDocuments({ lines: all, undecodable: new Set() })) {
    if ("problem" in document) yield { ...document, json: "" };
    else {
      for (const [at, item] of [document.value].flat().entries()) {
        yield { line: document.line + at, json: JSON.stringify(item) };
      }
    }
  }
}

interface Header {
  line: number;
  delimiter: string;
  names: string[];
  missing: number;
}

/** The line and the delimiter that come closest to naming a text, a time and an author. */
function findHeader(opening: string[], options: TableOptions): Header | undefined {
  return opening.flatMap((text, at) =>
    DELIMITERS.map((delimiter): Header => {
      const settings = { delimiter, relax_quotes: true, skip_records_with_error: true };
      const names = (parseAll(text.slice(0, 20_000), settings)[0] ?? []).map((name) => name.trim());
      return { line: at + 1, delimiter, names, missing: missingColumns(names, options).length };
    })
  ).filter(({ names }) => names.length > 0)
    .sort((one, other) =>
      one.missing - other.missing || one.line - other.line || other.names.length - one.names.length
    )[0];
}

async function* readCsv(
  text: ArchiveText,
  lines: AsyncIterable<string>,
  { line: headerLine, delimiter, names, options }: Header & { options: TableOptions },
): AsyncGenerator<ArchiveItem> {
  const table = new TableReader(options);
  const readCells = (cells: string[], line: number): TableRow | string =>
    table.read(Object.fromEntries(names.map((name, at) => [name, cells[at]])), line);
  const isRow = (cells: string[]): boolean => typeof readCells(cells, 0) !== "string";
  const warnings: Warning[] = [];
  const afterHeader = async function* (): AsyncGenerator<string> {
    let line = 0;
    for await (const next of lines) if (++line > headerLine) yield next;
  };
  const mended = mendQuotes(afterHeader(), { delimiter, columns: names.length, isRow }, {
    first: headerLine + 1,
    warn: (warning) => warnings.push(warning),
  });
  const body = async function* (): AsyncGenerator<string> {
    let block = "";
    for await (const next of mended) {
      block += `${next}\n`;
      if (block.length < 2 ** 16) continue;
      yield block;
      block = "";
    }
    yield block;
  };
  // Tab-separated files often leave a post's quotation marks as they are, which `relax_quotes` lets through.
  const settings = {
    delimiter,
    relax_quotes: true,
    relax_column_count: true,
    info: true,
    max_record_size: MAX_EVENT_LENGTH,
  };
  const records: AsyncIterable<{ record: string[]; info: { lines: number } }> = pipeline(
    Readable.from(body()),
    parse(settings),
    () => {},
  );
  let next = headerLine + 1;
  try {
    for await (const { record, info } of records) {
      const line = next;
      next = headerLine + info.lines + 1;
      while (warnings[0] && warnings[0].line < next) yield warnings.shift()!;
      const cells = record.map((cell) => cell.trim());
      if (cells.every((cell) => cell === "") || names.every((name, at) => name === cells[at])) continue;
      const item = text.isDamaged(cells.join())
        ? NOT_DECODED
        : cells.slice(names.length).some(Boolean)
        ? `The row has ${cells.length} cells and the header ${names.length}. Put quotation marks around its text`
        : readCells(cells, line);
      const span = next - line > 1 ? `. Lines ${line} to ${next - 1} were read as one row` : "";
      yield typeof item === "string" ? { line, problem: item + span } : { row: item };
    }
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(
      `${inputName(text.path)}: A row on or after line ${next} cannot be read (${describeError(error)})`,
    );
  }
}
