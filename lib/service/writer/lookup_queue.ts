import { Batcher } from "@/lib/base/batcher.ts";

export interface DueLookup {
  key: string;
  /** The host that will be asked, or whatever else has to take turns. */
  lane?: string;
}

export interface LookupOptions<Item extends DueLookup, Result> {
  /** The most look-ups handed out at once. */
  capacity: number;
  /** The most in one lane, so that one slow host cannot take all the places. */
  laneWidth?(lane: string): number;
  /** What the database says is due, outside the full lanes. One stays due until its result is stored. */
  due(limit: number, fullLanes: string[]): Item[];
  run(item: Item): Promise<Result>;
  store(results: Result[]): Promise<void>;
}

/** Passing over a full lane's backlog takes time, and may take at most one part in this many of the writer's. */
const SEARCH_SHARE = 10;

/** Hands out the look-ups of one kind that are due, and stores their results in batches. */
export class LookupQueue<Item extends DueLookup, Result> {
  /** The lane of each look-up that is under way. */
  readonly #open = new Map<string, string>();
  readonly #results: Batcher<{ key: string; result: Result }>;
  #nextSearchAt = 0;

  constructor(readonly options: LookupOptions<Item, Result>, signal: AbortSignal) {
    this.#results = new Batcher(async (finished) => {
      await options.store(finished.map(({ result }) => result));
      for (const { key } of finished) this.#open.delete(key);
    }, signal);
  }

  dispatch(): void {
    // Topping up by a few at a time would read the same open keys over and over.
    if (this.#open.size > 0.75 * this.options.capacity) return;
    const inLane = new Map<string, number>();
    for (const lane of this.#open.values()) inLane.set(lane, (inLane.get(lane) ?? 0) + 1);
    const isFull = (lane: string): boolean =>
      (inLane.get(lane) ?? 0) >= (this.options.laneWidth?.(lane) ?? Infinity);
    for (let hasFilledALane = true; hasFilledALane;) {
      hasFilledALane = false;
      for (const item of this.#search([...inLane.keys()].filter(isFull))) {
        const { key, lane = "" } = item;
        if (this.#open.has(key) || this.#open.size >= this.options.capacity || isFull(lane)) continue;
        this.#open.set(key, lane);
        inLane.set(lane, (inLane.get(lane) ?? 0) + 1);
        hasFilledALane ||= isFull(lane);
        void this.options.run(item).then((result) => this.#results.add({ key, result }));
      }
    }
  }

  #search(fullLanes: string[]): Item[] {
    const startedAt = performance.now();
    if (fullLanes.length > 0 && startedAt < this.#nextSearchAt) return [];
    const items = this.options.due(this.options.capacity, fullLanes);
    if (fullLanes.length > 0 && items.length === 0) {
      this.#nextSearchAt = startedAt + SEARCH_SHARE * (performance.now() - startedAt);
    }
    return items;
  }
}
