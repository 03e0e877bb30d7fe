/**
 * `secure_delete` overwrites a deleted row, but not the copy that a page kept in its unused middle when it gave the
 * row to a neighbour. No statement reaches those bytes short of rewriting the table, so they are zeroed in the file.
 * SQLite never reads them: https://sqlite.org/fileformat2.html#b_tree_pages
 */
import { Buffer } from "node:buffer";
import { closeSync, fdatasyncSync, fstatSync, openSync, readSync, realpathSync, writeSync } from "node:fs";
import { fileSize } from "./space.ts";

const CHUNK_BYTES = 256 * 1024;
const FILE_HEADER_BYTES = 100;
/** The size of the header of each kind of page that holds keys or rows, by the page's first byte. */
const HEADER_BYTES: Record<number, number | undefined> = { 2: 12, 10: 8, 13: 8 };
/** Other pages start with a page's number, whose first byte is 0 or 1 in a file of fewer pages than this. */
const MOST_PAGES = 2 ** 25;
/** SQLite leaves the page at this offset empty, for its locks. */
const LOCK_OFFSET = 2 ** 30;
const ZEROS = Buffer.alloc(65_536);
const LOG_HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;

/** Wipes some pages from one on, and all of `rewritten`. Gives the next, or `null` after the last. */
export type WipePages = (firstPage: number, rewritten: number[]) => Promise<number | null>;

/** Closing any handle on a file drops the whole process's locks on it, so this must outlive every connection. */
export class PageWiper implements Disposable {
  #file: number | undefined;

  constructor(readonly path: string, readonly sliceMs: number = 15) {}

  /** The caller holds the write lock over an empty log, so the file is the whole database and cannot change. */
  wipe(firstPage: number, rewritten: readonly number[] = []): number | null {
    if (logSize(this.path) > 0) throw new Error("The write-ahead log is not empty");
    const file = this.#file ??= openSync(this.path, "r+");
    const chunk = Buffer.alloc(CHUNK_BYTES);
    readSync(file, chunk, 0, FILE_HEADER_BYTES, 0);
    const pageSize = chunk.readUInt16BE(16) === 1 ? 65_536 : chunk.readUInt16BE(16);
    const pages = Math.floor(fstatSync(file).size / pageSize);
    const [hasReservedBytes, hasPointerMaps] = [chunk[20] !== 0, chunk.readUInt32BE(52) !== 0];
    if (hasReservedBytes || pages >= MOST_PAGES) return null;

    let hasWritten = false;
    const wipeRun = (first: number, bytes: number): number => {
      const read = readSync(file, chunk, 0, bytes, (first - 1) * pageSize);
      let page = first;
      for (let at = 0; at + pageSize <= read; at += pageSize, page++) {
        // The first page holds only the schema.
        if (page === 1 || (hasPointerMaps && isPointerMap(page, pageSize))) continue;
        const [start, end] = gapOf(chunk.subarray(at, at + pageSize));
        if (chunk.subarray(at + start, at + end).equals(ZEROS.subarray(start, end))) continue;
        writeSync(file, ZEROS, 0, end - start, (page - 1) * pageSize + start);
        hasWritten = true;
      }
      return page;
    };
    for (const page of rewritten) wipeRun(page, pageSize);
    const deadline = performance.now() + this.sliceMs;
    let page = firstPage;
    do page = wipeRun(page, CHUNK_BYTES); while (page <= pages && performance.now() < deadline);
    if (hasWritten) fdatasyncSync(file);
    return page <= pages ? page : null;
  }

  [Symbol.dispose](): void {
    if (this.#file !== undefined) closeSync(this.#file);
  }
}

export function logSize(databasePath: string): number {
  return fileSize(logPath(databasePath));
}

/** The pages that the write-ahead log holds, or `undefined` if it has more than `most` frames. It bears no locks. */
export function pagesInLog(databasePath: string, most: number): number[] | undefined {
  const size = logSize(databasePath);
  if (size < LOG_HEADER_BYTES) return [];
  const [file, word] = [openSync(logPath(databasePath), "r"), Buffer.alloc(4)];
  const wordAt = (at: number): number => readSync(file, word, 0, 4, at) === 4 ? word.readUInt32BE() : 0;
  try {
    const frameBytes = FRAME_HEADER_BYTES + wordAt(8);
    const length = Math.floor((size - LOG_HEADER_BYTES) / frameBytes);
    if (length > most) return undefined;
    return Array.from({ length }, (_, at) => wordAt(LOG_HEADER_BYTES + at * frameBytes)).filter(Boolean);
  } finally {
    closeSync(file);
  }
}

function logPath(databasePath: string): string {
  return `${realpathSync(databasePath)}-wal`;
}

/** From the end of a page's list of cells to the first cell. */
function gapOf(page: Buffer): [start: number, end: number] {
  const headerBytes = HEADER_BYTES[page.readUInt8(0)];
  if (!headerBytes) return [0, 0];
  const [start, end] = [headerBytes + 2 * page.readUInt16BE(3), page.readUInt16BE(5) || 65_536];
  return start <= end && end <= page.length ? [start, end] : [0, 0];
}

/** These pages serve `auto_vacuum`, and can start with the same byte as an index's. */
function isPointerMap(page: number, pageSize: number): boolean {
  const regular = page - (page - 2) % (Math.floor(pageSize / 5) + 1);
  return page === (regular === LOCK_OFFSET / pageSize + 1 ? regular + 1 : regular);
}
