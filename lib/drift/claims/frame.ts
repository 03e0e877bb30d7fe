/** Finds the words with which an author opens or signs off every post, which are no part of any one claim. */
import { identityOf, OPENS_LINE, placeOf, type Signature, wholeTerms, withFrame } from "./signature.ts";

const FEWEST_IN_FRAME = 2;
const FEWEST_LEFT = 2;
/** A sign-off on a line of its own is believed after one sighting, if it is not much longer than the rest. */
const MOST_OVER_BODY = 3;
/** The rest of the two posts must be about different things, or this is one claim said twice. */
const MOST_SHARED = 0.34;

/** The signature with any frame that the author's earlier posts also have set aside. */
export function withoutFrame(signature: Signature, earlier: Signature[]): Signature {
  if (earlier.length === 0) return signature;
  const { terms } = signature;
  const wholes = earlier.map(wholeTerms);

  const tails = runsInCommon(terms.toReversed(), wholes.map((whole) => whole.toReversed()));
  const [longest = 0, second = 0] = tails;
  const tail = Math.max(
    second,
    longestWhere(longest, (length) => {
      const start = terms.length - length;
      return (terms[start]! & OPENS_LINE) !== 0 && length <= start + MOST_OVER_BODY;
    }),
  );
  // A post's opening is its subject as often as not, so it must also end at a break.
  const [, heads = 0] = runsInCommon(terms, wholes);
  const head = longestWhere(heads, (length) => (terms[length]! & OPENS_LINE) !== 0);
  return terms.length - head - tail >= FEWEST_LEFT ? withFrame(signature, head, tail) : signature;
}

function longestWhere(most: number, holds: (length: number) => boolean): number {
  for (let length = most; length >= FEWEST_IN_FRAME; length--) if (holds(length)) return length;
  return 0;
}

/** For each other post that starts alike and goes on differently, how many terms are alike. Longest first. */
function runsInCommon(terms: number[], others: number[][]): number[] {
  return others.flatMap((other) => {
    const length = terms.findIndex((term, at) => identityOf(term) !== identityOf(other[at] ?? -1));
    if (length < FEWEST_IN_FRAME) return [];
    const rest = terms.slice(length), otherRest = other.slice(length);
    const fewest = Math.min(rest.length, otherRest.length);
    const shared = rest.filter((term) => placeOf(term, otherRest) >= 0).length;
    return fewest >= FEWEST_LEFT && shared <= MOST_SHARED * fewest ? [length] : [];
  }).sort((one, other) => other - one);
}
