import { NAME, NEGATED, placeOf, type Signature } from "./signature.ts";

/** Why two similar claims cannot share a cluster. `names` is other people or places, or the same in other roles. */
export type Conflict = "polarity" | "numbers" | "names";

export interface Comparison {
  /** From 0 to 1. It ignores polarity. */
  similarity: number;
  /** How many terms both have. */
  shared: number;
  conflict: Conflict | null;
}

export interface CompareOptions {
  weightOf(term: number): number;
  numberTolerance: number;
}

/** Gives the same answer whatever else has been posted. */
export const UNWEIGHTED: CompareOptions = { weightOf: () => 1, numberTolerance: 0 };

/** By the number of shared terms. Two may be only a name, so a few must make up most of both claims. */
const SCARCITY_EXPONENTS = [9, 9, 3, 1.35, 1.17, 1.07, 1, 0.94, 0.89, 0.85];
const LEAST_EXPONENT = 0.8;
/** What is left of the similarity for each claim whose first term, most often its subject, the other lacks. */
const OTHER_SUBJECT = 0.87;
/** From this similarity up, one more negator changes a claim that is already negated. */
const NEARLY_IDENTICAL = 0.85;
/** What is left of the similarity when each claim names someone whom the other does not. */
const OTHER_NAMES = 0.75;
const FIRST_ENDS = 0x15555555;

/** A weighted cosine of the two sets of terms, and what keeps them apart if anything does. */
export function compareSignatures(one: Signature, other: Signature, options: CompareOptions): Comparison {
  let common = 0, shared = 0, oneTotal = 0, otherTotal = 0;
  let oneNegates = false, otherNegates = false, hasOwnName = false;
  for (const term of other.terms) otherTotal += options.weightOf(term);
  for (const term of one.terms) {
    const weight = options.weightOf(term), place = placeOf(term, other.terms);
    oneTotal += weight;
    hasOwnName ||= place < 0 && (term & NAME) !== 0;
    if (place < 0) continue;
    common += weight;
    shared++;
    oneNegates ||= (term & NEGATED) !== 0;
    otherNegates ||= (other.terms[place]! & NEGATED) !== 0;
  }
  if (shared === 0) return { similarity: 0, shared, conflict: null };
  const cosine = Math.min(1, common / Math.sqrt(oneTotal * otherTotal));
  const namesOthers = hasOwnName && other.terms.some((term) => term & NAME && placeOf(term, one.terms) < 0);
  const similarity = cosine ** (SCARCITY_EXPONENTS[shared] ?? LEAST_EXPONENT) *
    (namesOthers ? OTHER_NAMES : 1) *
    (placeOf(one.terms[0]!, other.terms) < 0 ? OTHER_SUBJECT : 1) *
    (placeOf(other.terms[0]!, one.terms) < 0 ? OTHER_SUBJECT : 1);

  // "False: it fell" agrees with "it did not fall". Where both deny, the denial is part of the claim.
  const negatedApart = one.denied === other.denied
    ? oneNegates !== otherNegates ||
      (oneNegates && similarity >= NEARLY_IDENTICAL && one.negators !== other.negators)
    : (oneNegates || one.denied) !== (otherNegates || other.denied);
  // "Did not win" agrees with "lost".
  const isOpposed = negatedApart !== pointOppositeWays(one.directions, other.directions);
  const conflict = namesDiffer(one, other, shared)
    ? "names"
    : isOpposed
    ? "polarity"
    : numbersDiffer(one.numbers, other.numbers, options.numberTolerance)
    ? "numbers"
    : null;
  return { similarity, shared, conflict };
}

/** Each side must have a number that the other lacks, so that adding a detail is no conflict. */
function numbersDiffer(one: number[], other: number[], tolerance: number): boolean {
  return hasUnmatched(one, other, tolerance) && hasUnmatched(other, one, tolerance);
}

function namesDiffer(one: Signature, other: Signature, shared: number): boolean {
  if (shared < 2) return false;
  const hasSameTerms = shared === one.terms.length && shared === other.terms.length;
  return swapsAName(one.terms, other.terms) ||
    (one.isPassive === other.isPassive && swapsRoles(one.terms, other.terms, hasSameTerms));
}

/** Between the same two neighbours, each has a name that the other has nowhere. */
function swapsAName(one: number[], other: number[]): boolean {
  const isOwn = (terms: number[], at: number, rest: number[]): boolean =>
    at < terms.length && placeOf(terms[at]!, rest) < 0;
  for (let start = 0, end = 0; start < one.length; start = end + 1) {
    let hasName = false;
    for (end = start; isOwn(one, end, other); end++) hasName ||= (one[end]! & NAME) !== 0;
    if (!hasName || end - start > 3) continue;
    const from = start === 0 ? 0 : placeOf(one[start - 1]!, other) + 1;
    let to = from, hasRival = false;
    for (; isOwn(other, to, one); to++) hasRival ||= (other[to]! & NAME) !== 0;
    const rejoins = end === one.length ? to === other.length : to === placeOf(one[end]!, other);
    if (hasRival && rejoins && to - from <= 3) return true;
  }
  return false;
}

/** "A attacked B" and "B attacked A": around one term, each one's neighbours have changed sides in the other. */
function swapsRoles(one: number[], other: number[], hasSameTerms: boolean): boolean {
  const crosses = (terms: number[], at: number, rest: number[], place: number): boolean => {
    const after = placeOf(terms[at + 1]!, rest);
    return after >= 0 && after < place && placeOf(terms[at - 1]!, rest) > place;
  };
  for (let at = 1; at < one.length - 1; at++) {
    const place = placeOf(one[at]!, other);
    if (place < 1 || place === other.length - 1 || one[at]! & NAME) continue;
    const actsOnNames = (one[at + 1]! & other[place + 1]! & NAME) !== 0;
    // Without capitals, only a swap that leaves all else in place is trusted.
    if (!actsOnNames && !(hasSameTerms && at === place && at === 1 && one.length > 3)) continue;
    if (crosses(one, at, other, place) && crosses(other, place, one, at)) return true;
  }
  return false;
}

function pointOppositeWays(one: number, other: number): boolean {
  const onlyOne = one & ~other, onlyOther = other & ~one;
  return ((onlyOne & onlyOther >> 1 | onlyOther & onlyOne >> 1) & FIRST_ENDS) !== 0;
}

function hasUnmatched(values: number[], among: number[], tolerance: number): boolean {
  return values.some((value) => !among.some((other) => agree(value, other, tolerance)));
}

function agree(one: number, other: number, tolerance: number): boolean {
  if (isYear(one) && isYear(other)) return one === other;
  return Math.abs(one - other) <= tolerance * Math.max(one, other);
}

/** A round 2,000 is more often a count. */
function isYear(value: number): boolean {
  return value > 1900 && value < 2100 && value !== 2000;
}
