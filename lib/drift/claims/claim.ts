import { proseOf } from "@/lib/drift/language/prose.ts";
import {
  isNumeral,
  linksIn,
  MAX_TEXT_LENGTH,
  parseNumeral,
  type Token,
  tokenize,
} from "@/lib/drift/language/tokens.ts";
import { type ClaimConfig, DEFAULT_CLAIM_CONFIG } from "./config.ts";
import { WideHash } from "@/lib/drift/language/hashing.ts";
import { type Reading, readTokens } from "./reading.ts";
import { identityOf, isNumeric, NAME, NEGATED, type Signature } from "./signature.ts";

export const CLAIM_KINDS = ["entity", "quantity", "domain", "span", "text"] as const;
export type ClaimKind = typeof CLAIM_KINDS[number];

export interface Claim extends Reading {
  /** A 52-bit hash of the signature: the same for the same terms, numbers and polarity in any stance. */
  fingerprint: number;
  /** A 52-bit hash of the letters and numbers in order, wherever the words are broken. */
  spelling: number;
  /** What most marks the claim out. It describes the post, and has no part in clustering. */
  kind: ClaimKind;
  /** It states something about the world that another person could check. The rules ask for this. */
  isCheckable: boolean;
  isQuestion: boolean;
}

const MIN_TERMS = 2;
const MIN_CHECKABLE_TERMS = 3;
/** A result such as 4/6 beside a number, or a grid of coloured squares. */
const GAME_SCORE = /\d [\dX]\/\d{1,2}\b|#\d+\s+[\dX]+\/\d|[🟥-🟫⬛⬜🔴🔵🟠-🟤]{3}/u;
/** A short post that opens so is a reaction to something else. */
const REACTION = /^\W{0,9}(?:(?:this|that|it)(?:['’]s| is| was)|what an?|so)\b/i;
const LONGEST_REACTION = 4;
const QUESTION = /[?？][^\p{L}\p{N}]{0,20}$/u;

/** The claim that a text makes, or null if it is too slight to make one. `langs` is as in a post. */
export function readClaim(
  text: string,
  config: ClaimConfig = DEFAULT_CLAIM_CONFIG,
  langs: readonly string[] = [],
): Claim | null {
  const claim = readText(text, langs);
  return passesGate(claim, config) ? claim : null;
}

export function passesGate({ words, signature: { terms } }: Claim, config: ClaimConfig): boolean {
  return words >= config.minAlphaTokens && terms.length >= MIN_TERMS && !terms.every(isNumeric);
}

/** Reads a text however slight it is. */
export function readText(text: string, langs: readonly string[] = []): Claim {
  const prose = proseOf(text);
  const tokens = tokenize(prose);
  const reading = readTokens(tokens, langs);
  const { signature, stance, manner, cited, words } = reading;
  const fewestTerms = REACTION.test(prose) ? LONGEST_REACTION + 1 : MIN_CHECKABLE_TERMS;
  const isQuestion = QUESTION.test(prose.slice(-40));
  return {
    signature,
    stance,
    manner,
    cited,
    words,
    fingerprint: fingerprintOf(signature),
    spelling: spellingOf(tokens),
    kind: kindOf(reading, text),
    isQuestion,
    isCheckable: signature.terms.length >= fewestTerms && !isQuestion && !manner.isPersonal &&
      (manner.hasPredicate || hasStance(reading)) && !manner.isChatter && !GAME_SCORE.test(prose),
  };
}

export function fingerprintOf({ terms, numbers, directions, negators, denied }: Signature): number {
  const hash = new WideHash();
  hash.addInteger(2 * negators + Number(denied));
  hash.addInteger(directions);
  // Punctuation can end a negation sooner, so only where one starts counts.
  terms.forEach((term, at) =>
    hash.addInteger(identityOf(term) << 1 | term & ~(terms[at - 1] ?? 0) & NEGATED)
  );
  if (numbers.length > 0) hash.addText(numbers.join());
  return hash.value();
}

/** Thirteen hexadecimal digits, for exports and the API. */
export function formatFingerprint(fingerprint: number): string {
  return fingerprint.toString(16).padStart(13, "0");
}

function spellingOf(tokens: Token[]): number {
  const hash = new WideHash();
  for (const { text } of tokens) hash.addText(isNumeral(text) ? `${parseNumeral(text)}` : text);
  return hash.value();
}

function hasStance({ stance }: Reading): boolean {
  return stance.hedges + stance.boosters + stance.attributions > 0;
}

function kindOf(reading: Reading, text: string): ClaimKind {
  const { terms, numbers } = reading.signature;
  if (terms.some((term, at) => term & (terms[at + 1] ?? 0) & NAME)) return "entity";
  if (numbers.length > 0) return "quantity";
  if (linksIn(text.slice(0, MAX_TEXT_LENGTH)).length > 0) return "domain";
  // The first word of a post has a capital whether or not it is a name.
  if (terms.some((term, at) => at > 0 && term & NAME)) return "entity";
  return hasStance(reading) ? "span" : "text";
}
