import { setImmediate } from "node:timers";
import { backoff, pause, SECOND } from "./clock.ts";

/** A batch ends at either limit. Its commit holds the database's write lock, for a time that follows its size. */
const MAX_BATCH = 2000;
const MAX_BATCH_SIZE = 4 * 1024 * 1024;

/**
 * Commits whatever has arrived as soon as the socket has no more to give, and never waits to fill a batch.
 * While commits fail, `add` does not resolve, which stops the reading.
 */
export class Batcher<Item> {
  #items: Item[] = [];
  #size = 0;
  #flushing: Promise<void> | undefined;

  /** `commit` throws if it stored nothing; it is then called again with the same items. */
  constructor(readonly commit: (items: Item[]) => Promise<void>, readonly signal: AbortSignal) {}

  /** `size` is the length of the text that the item came in. */
  async add(item: Item, size = 0): Promise<void> {
    while (this.#flushing) await this.#flushing;
    if (this.#items.push(item) === 1) setImmediate(() => void this.flush());
    this.#size += size;
    if (this.#items.length >= MAX_BATCH || this.#size >= MAX_BATCH_SIZE) await this.flush();
  }

  flush(): Promise<void> {
    return this.#flushing ??= this.#commitAll().finally(() => this.#flushing = undefined);
  }

  async #commitAll(): Promise<void> {
    for (let failures = 1; this.#items.length > 0 && !this.signal.aborted; failures++) {
      try {
        await this.commit(this.#items);
        [this.#items, this.#size] = [[], 0];
      } catch {
        await pause(backoff(failures, 100, 5 * SECOND), this.signal);
      }
    }
  }
}
