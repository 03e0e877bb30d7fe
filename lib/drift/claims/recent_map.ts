/** Spare places keep the runs of taken ones short. */
const PLACES_PER_ENTRY = 1.5;

/**
 * A map from hashes to ids above 0 that keeps at least its latest `capacity` entries, and never more than twice
 * as many. A `Map` would box each hash, and so take three times the memory.
 */
export class RecentMap {
  readonly #capacity: number;
  /** Hashes and ids by turns, with open addressing. */
  #current: Float64Array;
  #previous: Float64Array;
  #size = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
    this.#current = new Float64Array(2 * Math.ceil(PLACES_PER_ENTRY * capacity));
    this.#previous = new Float64Array(this.#current.length);
  }

  get(hash: number): number | undefined {
    return this.#current[placeIn(this.#current, hash) + 1] ||
      this.#previous[placeIn(this.#previous, hash) + 1] || undefined;
  }

  set(hash: number, id: number): void {
    const table = this.#current, place = placeIn(table, hash);
    if (table[place + 1] === 0) this.#size++;
    table[place] = hash;
    table[place + 1] = id;
    if (this.#size < this.#capacity) return;
    this.#current = this.#previous.fill(0);
    this.#previous = table;
    this.#size = 0;
  }
}

/** Where the hash is, or else where it would go. */
function placeIn(table: Float64Array, hash: number): number {
  let place = 2 * ((hash >>> 0) % (table.length / 2));
  while (table[place + 1] !== 0 && table[place] !== hash) place = (place + 2) % table.length;
  return place;
}
