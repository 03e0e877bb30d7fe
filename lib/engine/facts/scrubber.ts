/**
 * Takes purged words out of the files. SQLite overwrites a deleted row, but the write-ahead log keeps old pages, and
 * a page that gave rows to its neighbour may keep copies of them in its unused middle.
 */
import { MINUTE, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { readMeta, removeMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";
import { ordinaryTables, pagesBelowRoots, rewriteTable } from "@/lib/store/sqlite/rewrite.ts";
import { bytesInUse } from "@/lib/store/sqlite/space.ts";

/** A log that a reader kept from being emptied is tried again this often. */
const RETRY_MS = 250;
/** Purges that come in a stream share one emptying of the log. */
const SCRUB_INTERVAL = 2 * SECOND;
/** Rewriting takes a time that follows the file's size, so purges share one round for a time that does too. */
const ROUND_WAIT_PER_BYTE = 5 * SECOND / 2 ** 20;
const LONGEST_ROUND_WAIT = 15 * MINUTE;
/** 64 MB. A larger table would stop the writer for seconds. */
const MOST_PAGES = 16_384;
/** These are large, and never hold a record's words. */
const WORDLESS = ["labels", "receipts", "seals"];
const ROUND = "rewrite_round";

/** Called in the transaction that erased some words. */
export function askForScrub(context: EngineContext): void {
  context.hasPurged = true;
  writeMeta(context.db, ROUND, "owed");
}

export class Scrubber {
  #nextEmptyingAt = 0;
  #roundAt = Infinity;
  /** What is left of the round that is under way. */
  #tables: string[] | undefined;

  constructor(readonly context: EngineContext) {
    // The last run may have ended between a purge and its scrubbing.
    context.hasPurged = true;
  }

  /** The steady time at which `scrub` next has something to do. */
  get dueAt(): number {
    return Math.min(this.context.hasPurged ? this.#nextEmptyingAt : Infinity, this.#roundAt);
  }

  /** Runs outside any transaction. */
  scrub(): void {
    const { context } = this;
    const { db, clock } = context;
    if (clock.steady() >= this.#roundAt) this.#rewriteOneTable();
    if (!context.hasPurged || clock.steady() < this.#nextEmptyingAt) return;
    if (this.#roundAt === Infinity && readMeta(db, ROUND)) {
      const wait = Math.max(SCRUB_INTERVAL, bytesInUse(db) * ROUND_WAIT_PER_BYTE);
      this.#roundAt = clock.steady() + Math.min(wait, LONGEST_ROUND_WAIT);
    }
    this.#nextEmptyingAt = clock.steady() + RETRY_MS;
    if (!db.emptyLog()) return;
    context.hasPurged = false;
    this.#nextEmptyingAt = clock.steady() + SCRUB_INTERVAL;
  }

  /** One at a time, so that events are written in between. */
  #rewriteOneTable(): void {
    const { db } = this.context;
    try {
      if (!this.#tables) writeMeta(db, ROUND, "begun");
      this.#tables ??= ordinaryTables(db).filter((table) => !WORDLESS.includes(table));
      for (let table; (table = this.#tables.pop());) {
        const pages = pagesBelowRoots(db, table, MOST_PAGES);
        if (pages > 0 && pages < MOST_PAGES) return rewriteTable(db, table);
      }
      if (readMeta(db, ROUND) === "begun") removeMeta(db, ROUND);
    } catch (error) {
      // It needs room on the disk. Labelling matters more, so the round only stays owed.
      logger("engine").warn("A table could not be rewritten after a purge. Retrying later", {
        detail: describeError(error),
      });
    }
    [this.#tables, this.#roundAt] = [undefined, Infinity];
    this.context.hasPurged = true;
  }
}
