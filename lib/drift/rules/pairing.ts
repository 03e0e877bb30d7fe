/** Compares two posts directly. Sharing a cluster is not enough to say that an author changed a claim. */
import { compareSignatures, UNWEIGHTED } from "@/lib/drift/claims/compare.ts";
import { NAME, NEGATED, placeOf, QUOTED, type Signature } from "@/lib/drift/claims/signature.ts";
import type { PostFeatures } from "./features.ts";

/** An earlier statement of the same claim, as the later one stands to it. */
export interface Earlier extends PostFeatures {
  /** The later post still names the source, if not as one. */
  sourceRemains?: true;
  /** How many words of the later post's quotation differ from this one's. */
  requotedWords?: number;
}

const FEWEST_SHARED = 3;
/** The later post may drop more than it adds: a source's name goes with its attribution. */
const [SHARE_OF_LATER, SHARE_OF_EARLIER] = [0.75, 0.6];
const FEWEST_QUOTED = 3;
const SHARE_OF_QUOTATION = 0.6;

/** Whether the later says what the earlier said, with the same polarity and no other figure or name. */
export function restates(later: Signature, earlier: Signature): boolean {
  const { shared, conflict } = compareSignatures(later, earlier, UNWEIGHTED);
  return shared >=
      Math.max(FEWEST_SHARED, SHARE_OF_LATER * later.terms.length, SHARE_OF_EARLIER * earlier.terms.length) &&
    !conflict && later.denied === earlier.denied && later.negators === earlier.negators &&
    later.numbers.every((value) => earlier.numbers.includes(value)) &&
    !(hasOwnName(later, earlier) && hasOwnName(earlier, later));
}

/** Null unless the later post restates the earlier. */
export function pair(later: Signature, earlier: Signature, features: PostFeatures): Earlier | null {
  if (!restates(later, earlier)) return null;
  const requotedWords = alteredWords(later, quotationOf(earlier));
  return {
    ...features,
    ...features.cited?.some((term) => placeOf(term, later.terms) >= 0) && { sourceRemains: true },
    ...requotedWords > 0 && { requotedWords },
  };
}

export function quotationOf({ terms }: Signature): number[] {
  return terms.filter((term) => term & QUOTED);
}

/**
 * How many words of a post's quotation were replaced or negated, where most of it is in the original. Leaving
 * words out is no alteration, and a quotation that is mostly capitals is a title.
 */
export function alteredWords(post: Signature, original: number[]): number {
  const quotation = quotationOf(post);
  if (
    quotation.length < FEWEST_QUOTED || 2 * quotation.filter((term) => term & NAME).length > quotation.length
  ) return 0;
  const places = quotation.map((term) => placeOf(term, original));
  const found = places.filter((place) => place >= 0);
  if (found.length < SHARE_OF_QUOTATION * quotation.length) return 0;
  const negatedHere = quotation.some((term, at) => term & NEGATED && places[at]! >= 0);
  if (negatedHere !== found.some((place) => original[place]! & NEGATED)) return 1;
  const from = Math.min(...found) - Number(places[0]! < 0),
    to = Math.max(...found) + Number(places.at(-1)! < 0);
  const replaced = original.slice(Math.max(0, from), to + 1).length - found.length;
  return Math.min(replaced, quotation.length - found.length);
}

function hasOwnName({ terms }: Signature, other: Signature): boolean {
  return terms.some((term) => term & NAME && placeOf(term, other.terms) < 0);
}
