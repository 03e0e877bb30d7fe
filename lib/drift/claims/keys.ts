/** Small hashes by which a stored claim is found again. They follow from its signature alone, and never change. */
import { fingerprintOf } from "./claim.ts";
import { identityOf, type Signature, wholeTerms } from "./signature.ts";

/** A key's high bits hash two terms, so that the keys with that pair share a page on disk. */
const [PAIR_BITS, REST_BITS] = [27, 20];
/** SQLite stores an integer of this size in six bytes. */
export const KEY_BITS = PAIR_BITS + REST_BITS;
const [PAIRED_TERMS, KEYED_TERMS, SOUGHT_TERMS] = [4, 5, 6];
/** The fingerprint, and the triples that `SOUGHT_TERMS` give. */
export const MOST_SOUGHT_KEYS = 17;
const ANCHORED_TERMS = 5;
const ANCHOR_BITS = 48;

/**
 * Its fingerprint, and then each triple among its five lowest terms. Two wordings that differ by up to two terms
 * are sure to share one, and looser ones often do. Pairs would not serve: a day's posts share most pairs by chance.
 */
export function keysOf(signature: Signature): number[] {
  return keysAmong(signature, KEYED_TERMS);
}

/** Its keys and a few more on the same pages, which find looser wordings. The fingerprint's is first. */
export function soughtKeysOf(signature: Signature): number[] {
  return keysAmong(signature, SOUGHT_TERMS);
}

function keysAmong(signature: Signature, count: number): number[] {
  const lowest = lowestTerms(signature, count);
  const keys = [keyOf(lowest[0] ?? 0, lowest[1] ?? 0, fingerprintOf(signature))];
  for (let second = 1; second < PAIRED_TERMS; second++) {
    for (let first = 0; first < second; first++) {
      for (let third = second + 1; third < lowest.length; third++) {
        keys.push(keyOf(lowest[first]!, lowest[second]!, lowest[third]!));
      }
    }
  }
  return keys;
}

function keyOf(first: number, second: number, rest: number): number {
  const mixed = Math.imul(first, 0x9e3779b1) ^ second;
  const pair = Math.imul(mixed ^ mixed >>> 15, 0x85ebca6b) >>> 32 - PAIR_BITS;
  return pair * 2 ** REST_BITS + (rest & 2 ** REST_BITS - 1);
}

/** Takes one of `Evidence.links`. Half its range fits in four bytes. */
export function keyOfLink(link: string): number {
  return parseInt(link, 16) >>> 1;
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
