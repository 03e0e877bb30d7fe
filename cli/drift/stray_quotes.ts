/** Keeps a quotation mark that a post leaves open from swallowing the rows after it. */

export interface Layout {
  delimiter: string;
  columns: number;
  isRow(cells: string[]): boolean;
}

export interface Warning {
  line: number;
  warning: string;
}

/** No post has more lines. */
const MOST_LINES = 2000;

/** Gives as many lines as it takes, with each stray mark escaped. The first of them is line `first`. */
export async function* mendQuotes(
  lines: AsyncIterable<string>,
  layout: Layout,
  { first, warn }: { first: number; warn(warning: Warning): void },
): AsyncGenerator<string> {
  const source = lines[Symbol.asyncIterator]();
  const ahead: string[] = [];
  const peek = async (at: number): Promise<string | undefined> => {
    for (let next; at >= ahead.length && !(next = await source.next()).done;) ahead.push(next.value);
    return ahead[at];
  };
  // Tab-separated files often quote nothing, and no post in one has tabs that could pass for a row.
  const isTabbed = layout.delimiter === "\t";
  for (let line = first; await peek(0) !== undefined;) {
    const length = await recordLength(peek, layout.delimiter);
    const isDoubtful = length !== undefined && holdsRows(ahead.slice(0, length), layout);
    if (length === undefined || (isDoubtful && isTabbed)) {
      if (!isTabbed) {
        warn({ line, warning: "A quotation mark is not closed, so it was read as part of its cell" });
      }
      yield withMarkEscaped(ahead.shift()!, layout);
      line++;
      continue;
    }
    if (isDoubtful) {
      const span = `Lines ${line} to ${line + length - 1}`;
      warn({
        line,
        warning: `${span} were read as one row. If they are several, remove this line's quotation mark`,
      });
    }
    yield* ahead.splice(0, length);
    line += length;
  }
}

/** How many lines the next record has. `undefined` if a cell runs past its line and has no proper end. */
async function recordLength(
  peek: (at: number) => Promise<string | undefined>,
  delimiter: string,
): Promise<number | undefined> {
  for (let at = 0, text; at < MOST_LINES && (text = await peek(at)) !== undefined; at++) {
    if (at > 0) {
      const end = closingMark(text, 0);
      if (end < 0) continue;
      if (end + 1 < text.length && text[end + 1] !== delimiter) return undefined;
      text = text.slice(end + 1);
    }
    if (!openCell(text, delimiter)) return at + 1;
  }
  return undefined;
}

/** The first mark that is not one of a doubled pair, or -1. */
function closingMark(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** The cell that a line leaves open, by where it starts and how many come before it. */
function openCell(text: string, delimiter: string): { start: number; column: number } | undefined {
  for (let start = 0, column = 0;; column++) {
    const end = text[start] === '"' ? closingMark(text, start + 1) : start;
    if (end < 0) return { start, column };
    start = text.indexOf(delimiter, end) + 1;
    if (start === 0) return undefined;
  }
}

/** The open cell takes the rest of the line, but for the columns that must follow it. */
function withMarkEscaped(text: string, { delimiter, columns }: Layout): string {
  const open = openCell(text, delimiter);
  if (!open) return text;
  const rest = text.slice(open.start).split(delimiter);
  const own = rest.splice(0, Math.max(1, rest.length - (columns - open.column - 1))).join(delimiter);
  return text.slice(0, open.start) + [`"${own.replaceAll('"', '""')}"`, ...rest].join(delimiter);
}

/** Whether two or more of a record's lines would each pass for a row. One of them does in any record. */
function holdsRows(lines: string[], { delimiter, columns, isRow }: Layout): boolean {
  const passes = (text: string): boolean => {
    const cells = text.replaceAll('"', "").split(delimiter);
    // A text without its marks may be several cells, at any place.
    const ways = Array.from({ length: columns }, (_, at) => cells.toSpliced(at, cells.length - columns));
    return cells.length >= columns && ways.some(isRow);
  };
  return lines.length > 1 && lines.filter(passes).length > 1;
}
