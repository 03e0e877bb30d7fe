/** Reads the rows of a researcher's table of posts, whatever its columns are called. */
import { isValidDid, isValidRecordKey } from "@atproto/syntax";
import { sha256 } from "@/lib/base/hash.ts";
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { MAX_TEXT_LENGTH } from "@/lib/drift/language/tokens.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { type DateOrder, readTime } from "./times.ts";

export interface TableOptions {
  textColumn?: string;
  timeColumn?: string;
  authorColumn?: string;
  dateOrder?: DateOrder;
}

export interface TableRow {
  line: number;
  text: string;
  time: number;
  /** The author's own DID, or one made up from the name. */
  did: string;
  /** Known only where the row has the post's AT URI. */
  rkey: string | null;
  lang: string;
}

/** The likeliest first. Case, spaces and punctuation do not count. */
const USUAL_NAMES = {
  text: "fulltext text recordtext posttext tweettext content body message tweet post",
  time:
    "time timestamp createdat recordcreatedat createdutc datetime date created postedat publishedat indexedat timeus",
  author:
    `authordid did authorid userid author authorhandle handle username authorusername userscreenname screenname
    user account authorname`,
};
type Column = keyof typeof USUAL_NAMES;
const COLUMNS = Object.keys(USUAL_NAMES) as Column[];

function plain(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function findColumn(names: string[], column: Column, options: TableOptions): string | undefined {
  const wanted = options[`${column}Column`];
  const choices = wanted === undefined ? USUAL_NAMES[column].split(/\s+/) : [plain(wanted)];
  return choices.values().flatMap((choice) => names.filter((name) => plain(name) === choice)).next().value;
}

/** Which of text, time and author a header lacks. */
export function missingColumns(names: string[], options: TableOptions): string[] {
  return COLUMNS.filter((column) => findColumn(names, column, options) === undefined);
}

export function describeMissing(names: string[], options: TableOptions): string {
  const missing = missingColumns(names, options);
  return `There is no ${missing.join(" or ")} column among: ${
    names.slice(0, 30).join(", ").slice(0, 300)
  }. ` +
    `Name it with ${missing.map((column) => `--${column}-column`).join(" and ")}`;
}

/** Reads rows by their names, which it works out once for each set of them. */
export class TableReader {
  #names = "";
  #columns: Partial<Record<Column | "uri" | "lang" | "day", string>> = {};

  constructor(readonly options: TableOptions) {}

  /** The row, or what is wrong with it. A nested field is named by its path, such as `author.did`. */
  read(nested: JsonObject, line: number): TableRow | string {
    const fields = flatten(nested);
    const { text, time, author, uri = "", lang = "", day } = this.#columnsOf(Object.keys(fields));
    if (text === undefined || time === undefined || author === undefined) {
      return describeMissing(Object.keys(fields), this.options);
    }
    const cell = (name: string): string => `${fields[name] ?? ""}`.trim();
    // Some tools give the date and the time of day a column each.
    const isSplit = day !== undefined && /^\d\d?:\d\d/.test(cell(time));
    const when = readTime(isSplit ? `${cell(day)} ${cell(time)}` : cell(time), this.options.dateOrder);
    if ("problem" in when) return when.problem + (when.needsOrder ? ", or give --date-order dmy or mdy" : "");
    const name = cell(author).normalize("NFKC");
    if (name === "") return "The author is missing";
    if (/^\d[.,]\d+e\+\d+$/i.test(name)) {
      return `A spreadsheet has rounded the author to "${name}", which may merge several. Save that column as text`;
    }
    const address = splitUri(cell(uri));
    const hasUri = cell(uri).startsWith("at://") && isValidDid(address.did) && isValidRecordKey(address.rkey);
    const madeUp = (): string => `did:example:${sha256(name.toLowerCase().replace(/^@/, "")).slice(0, 16)}`;
    return {
      line,
      text: cell(text).slice(0, MAX_TEXT_LENGTH).toWellFormed(),
      time: when.time,
      did: hasUri ? address.did : isValidDid(name) ? name : madeUp(),
      rkey: hasUri ? address.rkey : null,
      lang: /[a-z]{2,3}/i.exec(cell(lang))?.[0] ?? "",
    };
  }

  #columnsOf(names: string[]): Partial<Record<Column | "uri" | "lang" | "day", string>> {
    if (names.join("\n") === this.#names) return this.#columns;
    this.#names = names.join("\n");
    const like = (pattern: RegExp): string | undefined => names.find((name) => pattern.test(plain(name)));
    return this.#columns = {
      ...Object.fromEntries(COLUMNS.map((column) => [column, findColumn(names, column, this.options)])),
      uri: like(/^(?:post)?uri$/),
      lang: like(/^(?:record)?lang(?:s|uage)?$/),
      day: like(/^date$/),
    };
  }
}

function flatten(fields: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([name, value]): [string, unknown][] =>
      isObject(value)
        ? Object.entries(value).map(([inner, part]) => [`${name}.${inner}`, part])
        : [[name, value]]
    ).map((
      [name, value],
    ) => [name, typeof value === "object" && value !== null ? JSON.stringify(value) : value]),
  );
}
