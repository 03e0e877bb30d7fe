/** A map that keeps at least its latest `capacity` entries, and never more than twice as many. */
export class RecentMap<Key, Value> {
  readonly #capacity: number;
  #current = new Map<Key, Value>();
  #previous = new Map<Key, Value>();

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: Key): Value | undefined {
    return this.#current.get(key) ?? this.#previous.get(key);
  }

  set(key: Key, value: Value): void {
    if (this.#current.set(key, value).size < this.#capacity) return;
    this.#previous = this.#current;
    this.#current = new Map();
  }
}
