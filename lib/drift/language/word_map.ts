import { hashTerm } from "./hashing.ts";

/** A table of words. A `Map` takes several times longer to look up a string that was just made. */
export class WordMap<Value> {
  readonly #entries = new Map<number, [word: string, value: Value][]>();

  constructor(entries: Iterable<readonly [string, Value]>) {
    for (const [word, value] of entries) this.#entries.getOrInsert(hashTerm(word), []).unshift([word, value]);
  }

  get(word: string, hash: number = hashTerm(word)): Value | undefined {
    return this.#entries.get(hash)?.find(([known]) => known === word)?.[1];
  }
}
