/** Fast hashes for look-up. They are not cryptographic, and are part of the fingerprint version. */

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** 30 bits, which V8 keeps as a small integer. */
export function hashTerm(term: string): number {
  let state = FNV_OFFSET;
  for (let at = 0; at < term.length; at++) state = Math.imul(state ^ term.charCodeAt(at), FNV_PRIME);
  return avalanche(state) >>> 2;
}

/** A running hash of 52 bits, which fits a JavaScript number and a SQLite integer. */
export class WideHash {
  #high = FNV_OFFSET;
  #low = 0x2545f491;

  addInteger(value: number): void {
    this.#high = Math.imul(this.#high ^ value, FNV_PRIME);
    this.#low = Math.imul(this.#low ^ value, 0x9e3779b1);
    this.#low ^= this.#low >>> 15;
  }

  addText(text: string): void {
    for (let at = 0; at < text.length; at++) this.addInteger(text.charCodeAt(at));
  }

  value(): number {
    return (avalanche(this.#high) >>> 12) * 2 ** 32 + avalanche(this.#low);
  }
}

function avalanche(state: number): number {
  state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
  return (state ^ (state >>> 16)) >>> 0;
}
