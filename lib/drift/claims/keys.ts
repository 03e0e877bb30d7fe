/** Small hashes by which a stored claim is found again. They follow from its signature alone, and never change. */
import { fingerprintOf } from "./claim.ts";
import { identityOf, type Signature, wholeTerms } from "./signature.ts";

/** V8 keeps an integer of this size unboxed. */
export const KEY_BITS = 31;
const KEYED_TERMS = 4;
const ANCHORED_TERMS = 5;
const ANCHOR_BITS = 48;

/**
 * Its fingerprint, and then each pair among its four lowest terms. Two wordings that differ by up to two terms
 * are sure to share a pair, and looser ones often do.
 */
export function keysOf(signature: Signature): number[] {
  const lowest = lowestTerms(signature, KEYED_TERMS);
  const keys = [fingerprintOf(signature) % 2 ** KEY_BITS];
  for (let second = 1; second < lowest.length; second++) {
    for (let first = 0; first < second; first++) {
      const mixed = Math.imul(lowest[first]!, 0x9e3779b1) ^ lowest[second]!;
      keys.push(Math.imul(mixed ^ mixed >>> 15, 0x85ebca6b) >>> 32 - KEY_BITS);
    }
  }
  return keys;
}

/** Takes one of `Evidence.links`. */
export function keyOfLink(link: string): number {
  return parseInt(link, 16) >>> 32 - KEY_BITS;
}

/** What lets an index pass over an author's unrelated posts without reading them. */
export interface Sketch {
  /** One bit for each of its five lowest terms. */
  anchors: number;
  /** A byte for its first two terms and one for its last two, counting any frame. */
  edges: number;
}

export function sketchOf(signature: Signature): Sketch {
  const bits = lowestTerms(signature, ANCHORED_TERMS).map((identity) => identity % ANCHOR_BITS);
  const whole = wholeTerms(signature);
  const byteOf = (one = 0, other = 0): number => (31 * identityOf(one) + identityOf(other)) % 256;
  return {
    anchors: bits.reduce((mask, bit, at) => bits.indexOf(bit) === at ? mask + 2 ** bit : mask, 0),
    edges: byteOf(whole[0], whole[1]) << 8 | byteOf(whole.at(-1), whole.at(-2)),
  };
}

/** Their identities, ascending. */
function lowestTerms({ terms }: Signature, count: number): number[] {
  const lowest: number[] = [];
  for (let last = -1; lowest.length < Math.min(count, terms.length);) {
    let next = 2 ** 30;
    for (const term of terms) if (identityOf(term) > last) next = Math.min(next, identityOf(term));
    lowest.push(last = next);
  }
  return lowest;
}
