import { Batcher } from "@/lib/base/batcher.ts";

export interface LookupOptions<Result> {
  /** The most look-ups handed out at once. */
  capacity: number;
  /** Keeps one slow host from taking all the places. */
  lanes?: { of(key: string): string; width: number };
  /** Keys that the database says are due, outside the full lanes. One stays due until its result is stored. */
  due(limit: number, fullLanes: string[]): string[];
  run(key: string): Promise<Result>;
  store(results: Result[]): Promise<void>;
}

/** Hands out the look-ups of one kind that are due, and stores their results in batches. */
export class LookupQueue<Result> {
  readonly #open = new Set<string>();
  readonly #results: Batcher<{ key: string; result: Result }>;

  constructor(readonly options: LookupOptions<Result>, signal: AbortSignal) {
    this.#results = new Batcher(async (finished) => {
      await options.store(finished.map(({ result }) => result));
      for (const { key } of finished) this.#open.delete(key);
    }, signal);
  }

  dispatch(): void {
    const { capacity, lanes, due, run } = this.options;
    // Topping up by a few at a time would read the same open keys over and over.
    if (this.#open.size > 0.75 * capacity) return;
    const inLane = Map.groupBy(lanes ? this.#open : [], (key) => lanes?.of(key) ?? "");
    const isFull = (lane: string): boolean => (inLane.get(lane)?.length ?? 0) >= (lanes?.width ?? Infinity);
    let filledALane = false;
    for (const key of due(capacity, [...inLane.keys()].filter(isFull))) {
      const lane = lanes?.of(key) ?? "";
      if (this.#open.has(key) || this.#open.size >= capacity || isFull(lane)) continue;
      this.#open.add(key);
      inLane.getOrInsert(lane, []).push(key);
      filledALane ||= isFull(lane);
      void run(key).then((result) => this.#results.add({ key, result }));
    }
    if (filledALane) this.dispatch();
  }
}
