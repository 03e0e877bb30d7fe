import {
  MAX_NUMBERS,
  MAX_TERMS,
  NEGATED,
  placeOf,
  type Signature,
  termOf,
  termOfNumber,
} from "./signature.ts";

/** A negator reaches this many terms of its own clause. */
const NEGATION_REACH = 2;
const MAX_NEGATORS = 7;

/** Gathers a signature's parts in the order in which they are read. */
export class SignatureBuilder {
  denied = false;
  isPassive = false;
  readonly #terms: number[] = [];
  readonly #numbers: number[] = [];
  /** For each negator, how many terms came before it. */
  readonly #negators: { position: number; reach: number; limit: number; isTrailing: boolean }[] = [];
  #directions = 0;

  get length(): number {
    return this.#terms.length;
  }

  get hasNegator(): boolean {
    return this.#negators.length > 0;
  }

  addTerm(term: number): void {
    this.#terms.push(term);
  }

  /** "Won" and "lost" are one term that points two ways, so a claim and its opposite stay alike. */
  addPole(pole: number, flags: number): void {
    this.#directions |= 1 << pole;
    this.addTerm(termOf(`±${pole >> 1}`) | flags);
  }

  addNumber(exact: number, flags: number): void {
    // A signature stores single precision.
    const value = Math.fround(Math.min(exact, 1e30));
    if (this.#numbers.length < MAX_NUMBERS && !this.#numbers.includes(value)) this.#numbers.push(value);
    this.addTerm(termOfNumber(value) | flags);
  }

  negate({ isTrailing, reach = NEGATION_REACH }: { isTrailing: boolean; reach?: number }): void {
    if (this.#negators.length === MAX_NEGATORS) return;
    this.#negators.push({ position: this.length, reach, limit: Infinity, isTrailing });
  }

  /** A comma straight after a negator, as in "did not, in fact, fall", ends nothing. */
  endClause({ endsSentence }: { endsSentence: boolean }): void {
    for (const negator of this.#negators) {
      if (endsSentence || this.length > negator.position) {
        negator.limit = Math.min(negator.limit, this.length);
      }
    }
  }

  lastTerms(count: number): number[] {
    return this.#terms.slice(Math.max(0, this.length - count));
  }

  takeBack(count: number): number[] {
    return this.#terms.splice(this.length - count);
  }

  finish(): Signature {
    const all = this.#terms;
    this.endClause({ endsSentence: true });
    for (const { position, reach, limit, isTrailing } of this.#negators) {
      const start = isTrailing || position >= limit ? Math.max(0, position - reach) : position;
      const end = Math.min(all.length, limit, isTrailing ? position : start + reach);
      for (let at = start; at < end; at++) all[at]! |= NEGATED;
    }
    const terms: number[] = [];
    for (const term of all) {
      const place = placeOf(term, terms);
      if (place >= 0) terms[place]! |= term & NEGATED;
      else if (terms.length < MAX_TERMS) terms.push(term);
    }
    return {
      terms,
      numbers: this.#numbers.sort((one, other) => one - other),
      directions: this.#directions,
      negators: this.#negators.length,
      denied: this.denied,
      isPassive: this.isPassive,
    };
  }
}
