/** Streams the lines of a file of any size, compressed or not. */
import { inputName, userPath } from "@/cli/io/input.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { detectEncoding } from "@/lib/base/text/decode.ts";
import { MAX_EVENT_LENGTH } from "@/lib/protocol/events/events.ts";

type Chunks = AsyncIterable<Uint8Array<ArrayBuffer>>;

export class ArchiveText {
  #size = 0;
  #bytesRead = 0;
  #hasBadBytes = false;

  constructor(readonly path: string, readonly encoding?: string) {}

  /** From 0 to 1, where the size is known. */
  get shareRead(): number | undefined {
    return this.#size > 0 ? this.#bytesRead / this.#size : undefined;
  }

  /** Whether some text holds bytes that were not valid. A file may also hold the replacement character itself. */
  isDamaged(text: string): boolean {
    return this.#hasBadBytes && text.includes("\ufffd");
  }

  /** Without their endings. A line that is too long to be an event is cut just past that length. */
  async *lines(): AsyncGenerator<string> {
    // Joined files carry a mark at the start of each part, and DOS tools end a file with Ctrl-Z.
    // deno-lint-ignore no-control-regex
    const tidy = (line: string): string => line.replace(/^\ufeff+|\x1a$/g, "");
    let rest = "", endedInReturn = false;
    try {
      for await (const text of this.#texts()) {
        const [first = "", ...more] = text.slice(endedInReturn && text[0] === "\n" ? 1 : 0).split(
          /\r\n|\r|\n/,
        );
        endedInReturn = text.endsWith("\r");
        if (rest.length <= MAX_EVENT_LENGTH) rest += first;
        for (const next of more) {
          yield tidy(rest);
          rest = next;
        }
      }
    } catch (error) {
      const reason = error instanceof Deno.errors.NotFound ? "There is no such file" : describeError(error);
      throw new UserError(`${inputName(this.path)}: ${reason}`);
    }
    if (rest) yield tidy(rest);
  }

  async *#texts(): AsyncGenerator<string> {
    let [start, chunks] = await peek(this.#bytes());
    if (start[0] === 0x1f && start[1] === 0x8b) {
      [start, chunks] = await peek(ReadableStream.from(chunks).pipeThrough(new DecompressionStream("gzip")));
    }
    const encoding = this.encoding ?? detectEncoding(start);
    const lenient = new TextDecoder(encoding), strict = new TextDecoder(encoding, { fatal: true });
    if (new TextDecoder(encoding).decode(start.subarray(0, 512)).split("\0").length > 3) {
      throw new Error("This is not text. Save it as CSV or JSON Lines, plain or with gzip");
    }
    for await (const chunk of chunks) {
      try {
        if (!this.#hasBadBytes) strict.decode(chunk, { stream: true });
      } catch {
        this.#hasBadBytes = true;
      }
      const text = lenient.decode(chunk, { stream: true });
      if (text) yield text;
    }
  }

  async *#bytes(): Chunks {
    if (this.path !== "-") {
      const { size, isDirectory } = await Deno.stat(userPath(this.path));
      if (isDirectory) throw new Error("This is a folder. Name a file in it");
      this.#size = size;
    }
    for await (
      const chunk of (this.path === "-" ? Deno.stdin : await Deno.open(userPath(this.path))).readable
    ) {
      this.#bytesRead += chunk.length;
      yield chunk;
    }
  }
}

async function peek(chunks: Chunks): Promise<[first: Uint8Array, all: Chunks]> {
  const [[first = new Uint8Array()], all] = await lookAhead(chunks, (seen) => seen.length > 0);
  return [first, all];
}

/** Reads until there is enough, and gives what was read along with the whole sequence. */
export async function lookAhead<Item>(
  items: AsyncIterable<Item>,
  isEnough: (seen: Item[]) => boolean,
): Promise<[seen: Item[], all: AsyncIterable<Item>]> {
  const iterator = items[Symbol.asyncIterator]();
  const seen: Item[] = [];
  for (let next; !isEnough(seen) && !(next = await iterator.next()).done;) seen.push(next.value);
  return [
    seen,
    (async function* (): AsyncGenerator<Item> {
      yield* seen;
      yield* { [Symbol.asyncIterator]: () => iterator };
    })(),
  ];
}
