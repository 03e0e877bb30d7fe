import { setImmediate } from "node:timers";
import { backoff, pause, SECOND } from "./clock.ts";

const MAX_BATCH = 2000;

/**
 * Commits whatever has arrived as soon as the socket has no more to give, and never waits to fill a batch.
 * While commits fail, `add` does not resolve, which stops the reading.
 */
export class Batcher<Item> {
  #items: Item[] = [];
  #flushing: Promise<void> | undefined;

  /** `commit` throws if it stored nothing; it is then called again with the same items. */
  constructor(readonly commit: (items: Item[]) => Promise<void>, readonly signal: AbortSignal) {}

  async add(item: Item): Promise<void> {
    while (this.#flushing) await this.#flushing;
    if (this.#items.push(item) === 1) setImmediate(() => void this.flush());
    if (this.#items.length >= MAX_BATCH) await this.flush();
  }

  flush(): Promise<void> {
    return this.#flushing ??= this.#commitAll().finally(() => this.#flushing = undefined);
  }

  async #commitAll(): Promise<void> {
    for (let failures = 1; this.#items.length > 0 && !this.signal.aborted; failures++) {
      try {
        await this.commit(this.#items);
        this.#items = [];
      } catch {
        await pause(backoff(failures, 100, 5 * SECOND), this.signal);
      }
    }
  }
}
