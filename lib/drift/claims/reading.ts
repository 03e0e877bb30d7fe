/** One pass over a post's tokens, which parts what is claimed from how it is said. */
import { hashTerm } from "./hashing.ts";
import { MAX_NUMBERS, MAX_TERMS, NEGATED, NUMERIC, type Signature } from "./signature.ts";
import { stem } from "./stem.ts";
import { isNumeral, isUnspaced, parseNumeral } from "./tokens.ts";
import {
  DIRECTION_BITS,
  MULTIPLIERS,
  NUMBER_WORDS,
  phraseAt,
  type Role,
  UNSPACED_ROLES,
} from "./vocabulary.ts";

/** How many of each kind of marker a post holds. */
export interface Stance {
  hedges: number;
  boosters: number;
  attributions: number;
}

export interface Reading {
  signature: Signature;
  stance: Stance;
  /** Words other than stance markers. Two characters of an unspaced script count as one. */
  words: number;
}

/** A negator reaches this many terms. Punctuation cannot end its reach, as punctuation must not matter. */
const NEGATION_REACH = 2;
const UNSPACED_NEGATION_REACH = 5;
const UNSPACED_MARKER = new RegExp(`(${[...UNSPACED_ROLES.keys()].join("|")})`);

/** From 0 to 1, where a plain statement is 0.5. Attribution does not move it. */
export function assertiveness({ hedges, boosters }: Stance): number {
  return Math.min(1, Math.max(0, 0.5 + 0.25 * (boosters - hedges)));
}

export function readTokens(tokens: string[]): Reading {
  const reader = new Reader();
  for (let at = 0; at < tokens.length;) at += reader.take(tokens, at);
  return reader.finish();
}

class Reader {
  readonly #stance: Stance = { hedges: 0, boosters: 0, attributions: 0 };
  readonly #terms: number[] = [];
  readonly #numbers: number[] = [];
  /** For each negator, how many terms came before it. */
  readonly #negators: { position: number; reach: number; trailing: boolean }[] = [];
  #words = 0;
  #directions = 0;
  #denied = false;
  #sourceFollows = false;

  /** Reads what starts at a token, and returns how many tokens that was. */
  take(tokens: string[], at: number): number {
    const token = tokens[at] ?? "";
    const value = isNumeral(token) ? parseNumeral(token) : NUMBER_WORDS.get(token);
    if (value !== undefined) return this.#takeNumber(value, tokens, at);
    const phrase = phraseAt(tokens, at);
    if (phrase) this.#mark(phrase.role);
    else if (isUnspaced(token)) this.#takeUnspaced(token);
    else this.#takeWord(token);
    return phrase?.words.length ?? 1;
  }

  finish(): Reading {
    const terms = this.#terms;
    for (const { position, reach, trailing } of this.#negators) {
      const start = trailing || position === terms.length ? Math.max(0, position - reach) : position;
      const end = trailing ? position : Math.min(terms.length, start + reach);
      for (let at = start; at < end; at++) terms[at] = (terms[at] ?? 0) | NEGATED;
    }
    // A term that is both negated and not sorts with its negated form last, which is the one kept.
    const sorted = new Int32Array(terms).sort();
    const distinct: number[] = [];
    for (let at = 0; at < sorted.length && distinct.length < MAX_TERMS; at++) {
      const term = sorted[at] ?? 0;
      if (term >> 1 !== (sorted[at + 1] ?? -1) >> 1) distinct.push(term);
    }
    const signature: Signature = {
      terms: distinct,
      numbers: this.#numbers.sort((one, other) => one - other),
      directions: this.#directions,
      negators: Math.min(15, this.#negators.length),
      denied: this.#denied,
    };
    return { signature, stance: this.#stance, words: this.#words };
  }

  #takeWord(word: string): void {
    if (this.#sourceFollows) {
      this.#sourceFollows = false;
      return;
    }
    const base = stem(word);
    this.#words++;
    this.#directions |= DIRECTION_BITS.get(base) ?? 0;
    this.#addTerm(base);
  }

  #takeNumber(value: number, tokens: string[], start: number): number {
    let end = start + 1;
    const units = NUMBER_WORDS.get(tokens[end] ?? "") ?? (tokens[end] === "one" ? 1 : 10);
    if (value >= 20 && units < 10 && NUMBER_WORDS.has(tokens[start] ?? "")) {
      value += units;
      end++;
    }
    for (; end < start + 3 && MULTIPLIERS.has(tokens[end] ?? ""); end++) {
      value *= MULTIPLIERS.get(tokens[end] ?? "") ?? 1;
    }
    // A signature stores single precision.
    value = Math.fround(Math.min(value, 1e30));
    if (this.#numbers.length < MAX_NUMBERS && !this.#numbers.includes(value)) this.#numbers.push(value);
    this.#addTerm(value.toPrecision(2), NUMERIC);
    return end - start;
  }

  /** Overlapping pairs of characters stand in for words, with no dictionary. */
  #takeUnspaced(stretch: string): void {
    for (const part of stretch.split(UNSPACED_MARKER)) {
      const role = UNSPACED_ROLES.get(part);
      if (role) this.#mark(role, UNSPACED_NEGATION_REACH);
      else {
        this.#words += part.length / 2;
        if (part.length === 1) this.#addTerm(part);
        for (let at = 0; at + 1 < part.length; at++) this.#addTerm(part.slice(at, at + 2));
      }
    }
  }

  #addTerm(term: string, flags = 0): void {
    this.#terms.push(hashTerm(term) & ~(NEGATED | NUMERIC) | flags);
  }

  #mark(role: Role, reach = NEGATION_REACH): void {
    if (role === "hedge") this.#stance.hedges++;
    else if (role === "booster") this.#stance.boosters++;
    else if (role === "attribution" || role === "attribution-to") {
      this.#stance.attributions++;
      this.#sourceFollows = role === "attribution-to";
    } else {
      this.#words++;
      if (role === "denial") this.#denied = true;
      else if (role !== "filler") {
        this.#negators.push({ position: this.#terms.length, reach, trailing: role === "trailing-negator" });
      }
    }
  }
}
