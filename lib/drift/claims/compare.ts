import { NEGATED, type Signature } from "./signature.ts";

/** Why two similar claims cannot share a cluster. */
export type Conflict = "polarity" | "numbers";

export interface Comparison {
  /** From 0 to 1. It ignores polarity. */
  similarity: number;
  conflict: Conflict | null;
}

export interface CompareOptions {
  weightOf(term: number): number;
  numberTolerance: number;
}

/** By the number of shared terms. Two may be only a name, so a few must make up most of both claims. */
const SCARCITY_EXPONENTS = [9, 9, 3, 1.3];
/** From this similarity up, one more negator anywhere changes the claim. */
const NEARLY_IDENTICAL = 0.85;
const FIRST_ENDS = 0x15555555;
const PAST_LAST_TERM = 2 ** 30;

/** A weighted cosine of the two sets of terms, and what keeps them apart if anything does. */
export function compareSignatures(one: Signature, other: Signature, options: CompareOptions): Comparison {
  let shared = 0, sharedCount = 0, onlyOne = 0, onlyOther = 0;
  let oneNegates = false, otherNegates = false;
  for (let i = 0, j = 0; i < one.terms.length || j < other.terms.length;) {
    const left = one.terms[i] ?? PAST_LAST_TERM, right = other.terms[j] ?? PAST_LAST_TERM;
    if (left >> 1 === right >> 1) {
      shared += options.weightOf(left);
      sharedCount++;
      oneNegates ||= (left & NEGATED) !== 0;
      otherNegates ||= (right & NEGATED) !== 0;
    } else if (left < right) onlyOne += options.weightOf(left);
    else onlyOther += options.weightOf(right);
    if (left >> 1 <= right >> 1) i++;
    if (right >> 1 <= left >> 1) j++;
  }
  const cosine = shared / Math.sqrt((shared + onlyOne) * (shared + onlyOther));
  const similarity = cosine ** (SCARCITY_EXPONENTS[sharedCount] ?? 1);

  // "False: it fell" agrees with "it did not fall". Where both deny, the denial is part of the claim.
  const opposed = one.denied === other.denied
    ? oneNegates !== otherNegates || (similarity >= NEARLY_IDENTICAL && one.negators !== other.negators)
    : (oneNegates || one.denied) !== (otherNegates || other.denied);
  if (opposed || pointOppositeWays(one.directions, other.directions)) {
    return { similarity, conflict: "polarity" };
  }
  return {
    similarity,
    conflict: numbersDiffer(one.numbers, other.numbers, options.numberTolerance) ? "numbers" : null,
  };
}

/** Each side must have a number that the other lacks, so that adding a detail is no conflict. */
export function numbersDiffer(one: number[], other: number[], tolerance: number): boolean {
  return hasUnmatched(one, other, tolerance) && hasUnmatched(other, one, tolerance);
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
