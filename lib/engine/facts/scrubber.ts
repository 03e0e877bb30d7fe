/**
 * Takes purged words out of the files. SQLite overwrites a deleted row, but the write-ahead log keeps old pages, and
 * a page that gave rows to its neighbour may keep copies of them in its unused middle.
 */
import { MINUTE, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { readMeta, removeMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";
import { logSize, pagesInLog, type WipePages } from "@/lib/store/sqlite/page_wiper.ts";

/** A log that a reader kept from being emptied is tried again this often. */
const RETRY_MS = 250;
/** Purges that come in a stream share one scrubbing. */
const SCRUB_INTERVAL = 2 * SECOND;
/** A pass reads the whole file, so in a large one it may take only one part in this many of the writer's time. */
const PASS_SHARE = 10;
/** When more pages than this are written between two slices, another pass is owed instead of wiping them again. */
const MOST_REWRITTEN = 4000;
/** In the database, so that a pass is still owed after a restart. */
const PASS = "wipe_pass";

/** Called in the transaction that erased some words. */
export function askForScrub(context: EngineContext): void {
  context.hasPurged = true;
  writeMeta(context.db, PASS, "owed");
}

interface Pass {
  page: number;
  spentMs: number;
  /** Pages that were written after the pass had left them behind. */
  rewritten: Set<number>;
  hasLostTrack: boolean;
}

export class Scrubber {
  #nextEmptyingAt = 0;
  #nextSliceAt = 0;
  #isPassOwed = false;
  #pass: Pass | undefined;

  /** Without `wipePages`, a pass stays owed to the next writer that has it. */
  constructor(readonly context: EngineContext, readonly wipePages: WipePages | undefined) {
    // The last run may have ended between a purge and its scrubbing.
    context.hasPurged = true;
  }

  /** The steady time at which `scrub` next has something to do. */
  get dueAt(): number {
    return Math.min(
      this.context.hasPurged ? this.#nextEmptyingAt : Infinity,
      this.#isPassOwed ? this.#nextSliceAt : Infinity,
    );
  }

  get isInPass(): boolean {
    return this.#pass !== undefined;
  }

  /** Runs outside any transaction, and the caller keeps other writes out until it ends. */
  async scrub(): Promise<void> {
    const { context, wipePages } = this;
    const { db, clock } = context;
    if (context.hasPurged && clock.steady() >= this.#nextEmptyingAt) {
      this.#isPassOwed = readMeta(db, PASS) !== undefined;
      context.hasPurged = !this.#emptyLog();
      this.#nextEmptyingAt = clock.steady() + (context.hasPurged ? RETRY_MS : SCRUB_INTERVAL);
    }
    if (!wipePages) this.#isPassOwed = false;
    else if (this.#isPassOwed && clock.steady() >= this.#nextSliceAt) {
      await this.#wipeSlice(wipePages).catch((error) => {
        // Labelling matters more.
        logger("engine").warn("Unused space could not be wiped after a purge. Retrying later", {
          detail: describeError(error),
        });
        this.#nextSliceAt = clock.steady() + MINUTE;
      });
    }
  }

  /** Rebalancing and vacuuming give a page another number, stray copies and all, so it can slip behind a pass. */
  #emptyLog(): boolean {
    const [{ db }, pass] = [this.context, this.#pass];
    if (pass && pass.page > 1) {
      const pages = pagesInLog(db.path, MOST_REWRITTEN);
      pass.hasLostTrack ||= !pages;
      for (const page of pages ?? []) if (page < pass.page) pass.rewritten.add(page);
    }
    return db.emptyLog();
  }

  /** A slice at a time, so that events are written in between. */
  async #wipeSlice(wipePages: WipePages): Promise<void> {
    const { db, clock } = this.context;
    const startedAt = clock.steady();
    if (!this.#pass) writeMeta(db, PASS, "begun");
    const pass = this.#pass ??= { page: 1, spentMs: 0, rewritten: new Set(), hasLostTrack: false };
    const next = this.#emptyLog()
      ? await db.transactionAsync(async () => {
        // Another process may have written since the log was emptied.
        if (logSize(db.path) > 0) return undefined;
        // The cache would write its old pages back.
        return await wipePages(pass.page, [...pass.rewritten]).finally(() => db.exec("PRAGMA shrink_memory"));
      })
      : undefined;
    if (next === undefined) return void (this.#nextSliceAt = clock.steady() + RETRY_MS);
    pass.spentMs += clock.steady() - startedAt;
    pass.rewritten.clear();
    if (next !== null) pass.page = next;
    else {
      this.#isPassOwed = pass.hasLostTrack || readMeta(db, PASS) === "owed";
      if (!this.#isPassOwed) removeMeta(db, PASS);
      this.#nextSliceAt = clock.steady() + Math.max(SCRUB_INTERVAL, PASS_SHARE * pass.spentMs);
      this.#pass = undefined;
    }
  }
}
