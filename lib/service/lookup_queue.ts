import { Batcher } from "@/lib/source/batcher.ts";

export interface LookupOptions<Result> {
  /** The most look-ups handed out at once. */
  capacity: number;
  /** Keys that the database says are due. One stays due until its result is stored. */
  due(limit: number): string[];
  run(key: string): Promise<Result>;
  store(results: Result[]): Promise<void>;
  signal: AbortSignal;
}

/** Hands out the look-ups of one kind that are due, and stores their results in batches. */
export class LookupQueue<Result> {
  readonly #open = new Set<string>();
  readonly #results: Batcher<{ key: string; result: Result }>;

  constructor(readonly options: LookupOptions<Result>) {
    this.#results = new Batcher(async (finished) => {
      await options.store(finished.map(({ result }) => result));
      for (const { key } of finished) this.#open.delete(key);
    }, options.signal);
  }

  dispatch(): void {
    const { capacity, due, run } = this.options;
    // Topping up by a few at a time would read the same open keys over and over.
    if (this.#open.size > 0.75 * capacity) return;
    for (const key of due(capacity)) {
      if (this.#open.has(key) || this.#open.size >= capacity) continue;
      this.#open.add(key);
      void run(key).then((result) => this.#results.add({ key, result }));
    }
  }
}
