/** A Bloom filter for one range of keys. It says which are certainly not there, and so need no page read. */

const WORDS = 1024;
/** With this many keys, a third of the absent ones get through. */
export const FILTER_CAPACITY = 14_000;

export class KeyFilter {
  /** Until it has been told what there is, it rules nothing out. */
  readonly #words = new Int32Array(WORDS).fill(-1);
  #room = 0;

  /** Keys cannot be taken out, so after many have come and gone it must be filled anew. */
  get isWorn(): boolean {
    return this.#room <= 0;
  }

  mayHold(key: number): boolean {
    const hash = hashOf(key);
    return (~this.#words[hash % WORDS]! & bitsOf(hash)) === 0;
  }

  add(key: number): void {
    const hash = hashOf(key);
    this.#words[hash % WORDS]! |= bitsOf(hash);
    this.#room--;
  }

  /** Takes every key that there is, or `undefined` where they are too many for it to help. */
  refill(keys: number[] | undefined): void {
    this.#words.fill(keys ? 0 : -1);
    for (const key of keys ?? []) this.add(key);
    this.#room = FILTER_CAPACITY;
  }
}

function hashOf(key: number): number {
  return Math.imul(key ^ key / 2 ** 20, 0x9e3779b1) >>> 12;
}

function bitsOf(hash: number): number {
  return 1 << (hash >> 10 & 31) | 1 << (hash >> 15);
}
