import { type ClaimConfig, DEFAULT_CLAIM_CONFIG } from "./config.ts";
import { WideHash } from "./hashing.ts";
import { type Reading, readTokens, type Stance } from "./reading.ts";
import { NUMERIC, type Signature } from "./signature.ts";
import { isNumeral, MAX_TEXT_LENGTH, parseNumeral, tokenize, withoutLinks } from "./tokens.ts";
import { phraseAt } from "./vocabulary.ts";

export const CLAIM_KINDS = ["entity", "quantity", "domain", "span", "text"] as const;
export type ClaimKind = typeof CLAIM_KINDS[number];

export interface Claim {
  /** A 52-bit hash of the signature: the same for the same terms, numbers and polarity in any stance. */
  fingerprint: number;
  /** A 52-bit hash of the letters and numbers in order, wherever the words are broken. */
  spelling: number;
  /** What most marks the claim out. It describes the post, and has no part in clustering. */
  kind: ClaimKind;
  signature: Signature;
  stance: Stance;
}

const MIN_TERMS = 2;
const CAPITALIZED = /(?<![\p{L}\p{N}])\p{Lu}\p{Ll}{2,40}(?: \p{Lu}\p{Ll}{2,40}){0,4}/gu;

/** The claim that a text makes, or null if it is too slight to make one. */
export function readClaim(text: string, config: ClaimConfig = DEFAULT_CLAIM_CONFIG): Claim | null {
  const bounded = text.slice(0, MAX_TEXT_LENGTH);
  const prose = withoutLinks(bounded);
  const tokens = tokenize(prose);
  const reading = readTokens(tokens);
  const { signature, stance, words } = reading;
  if (words < config.minAlphaTokens || signature.terms.length < MIN_TERMS) return null;
  return {
    fingerprint: fingerprintOf(signature),
    spelling: spellingOf(tokens),
    kind: kindOf(prose, reading, prose !== bounded),
    signature,
    stance,
  };
}

export function fingerprintOf({ terms, numbers, negators, denied }: Signature): number {
  const hash = new WideHash();
  hash.addInteger(2 * negators + Number(denied));
  for (const term of terms) hash.addInteger(term);
  hash.addText(numbers.join());
  return hash.value();
}

/** The same for claims that differ only in polarity or numbers. */
export function topicOf({ terms }: Signature): number {
  const hash = new WideHash();
  for (const term of terms) if (!(term & NUMERIC)) hash.addInteger(term >> 1);
  return hash.value();
}

/** Thirteen hexadecimal digits, for exports and the API. */
export function formatFingerprint(fingerprint: number): string {
  return fingerprint.toString(16).padStart(13, "0");
}

function spellingOf(tokens: string[]): number {
  const hash = new WideHash();
  for (const token of tokens) hash.addText(isNumeral(token) ? `${parseNumeral(token)}` : token);
  return hash.value();
}

function kindOf(prose: string, { signature, stance }: Reading, hasLink: boolean): ClaimKind {
  let hasLoneName = false;
  for (const run of prose.match(CAPITALIZED) ?? []) {
    const names = run.split(" ").filter((word) => !phraseAt([word.toLowerCase()], 0));
    if (names.length > 1) return "entity";
    // The first word of a post has a capital whether or not it is a name.
    hasLoneName ||= names[0] !== undefined && !prose.startsWith(names[0]);
  }
  if (signature.numbers.length > 0) return "quantity";
  if (hasLink) return "domain";
  if (hasLoneName) return "entity";
  return stance.hedges + stance.boosters + stance.attributions > 0 ? "span" : "text";
}
