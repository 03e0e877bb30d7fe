/** What is known of a claim once it is read, and its stored form. It holds hashes of stems, and no text. */
import { FINGERPRINT_VERSION } from "./config.ts";
import { hashTerm } from "@/lib/drift/language/hashing.ts";

export const MAX_TERMS = 48;
export const MAX_NUMBERS = 6;

/** The lowest bits of a term say how it was used. The rest are its identity. */
export const [NEGATED, NAME, QUOTED, OPENS_LINE] = [1, 2, 4, 8];
const FLAG_BITS = 4;
/** Identities rise from long stems, through short ones, to numbers. Long words are the rarer in any language. */
const [FIRST_SHORT, FIRST_NUMERIC] = [2 ** 25, 2 ** 25 + 2 ** 24];
const LONG_STEM = 5;

export interface Signature {
  /** Each distinct term, in the order written. */
  terms: number[];
  /** Ascending. */
  numbers: number[];
  /** The ends of the scales of opposites that the claim names, one bit each. */
  directions: number;
  /** How many negators it has, up to 7. */
  negators: number;
  /** Whether it calls something false. */
  denied: boolean;
  /** Whether a word such as "by" turns it around. */
  isPassive: boolean;
  /** The terms with which its author always opens and closes. They are kept only to know them again. */
  frame?: { head: number[]; tail: number[] };
}

/** A term of 30 bits, which V8 keeps as a small integer. */
export function termOf(stem: string): number {
  const hash = hashTerm(stem);
  return (stem.length >= LONG_STEM ? hash % FIRST_SHORT : FIRST_SHORT + hash % 2 ** 24) << FLAG_BITS;
}

export function termOfNumber(value: number): number {
  return (FIRST_NUMERIC + hashTerm(value.toPrecision(2)) % 2 ** 24) << FLAG_BITS;
}

export function identityOf(term: number): number {
  return term >> FLAG_BITS;
}

/** The term without how it was used. */
export function bare(term: number): number {
  return identityOf(term) << FLAG_BITS;
}

export function isNumeric(term: number): boolean {
  return identityOf(term) >= FIRST_NUMERIC;
}

/** Where a term stands among others, however it is used; -1 if it is not there. */
export function placeOf(term: number, among: number[]): number {
  for (let at = 0; at < among.length; at++) if ((among[at]! ^ term) >> FLAG_BITS === 0) return at;
  return -1;
}

/** Its terms with its frame around them. */
export function wholeTerms({ terms, frame }: Signature): number[] {
  return frame ? [...frame.head, ...terms, ...frame.tail] : terms;
}

export function isNegative({ negators, denied }: Signature): boolean {
  return negators > 0 || denied;
}

const HEADER_BYTES = 8;
const MAX_SIGNATURE_BYTES = HEADER_BYTES + 4 * (MAX_NUMBERS + MAX_TERMS);
const scratch = new Uint8Array(MAX_SIGNATURE_BYTES);
const scratchView = new DataView(scratch.buffer);

/** Eight bytes, and four for each term and number. */
export function encodedLength(signature: Signature): number {
  return HEADER_BYTES + 4 * (signature.numbers.length + wholeTerms(signature).length);
}

export function encodeSignature(signature: Signature): Uint8Array {
  writeSignature(signature, scratchView, 0);
  return scratch.slice(0, encodedLength(signature));
}

/** Null if there are no bytes, or they are damaged or from another fingerprint version. */
export function decodeSignature(bytes: Uint8Array | null): Signature | null {
  if (bytes?.[0] !== FINGERPRINT_VERSION || bytes.length > MAX_SIGNATURE_BYTES) return null;
  const flags = bytes[1] ?? 0, head = bytes[2] ?? 0, tail = bytes[3] ?? 0;
  const termCount = (bytes.length - HEADER_BYTES) / 4 - (flags >> 2 & 7);
  if (!Number.isInteger(termCount) || termCount <= head + tail || termCount > MAX_TERMS) return null;
  scratch.set(bytes);
  return readSignature(scratchView, 0, bytes.length);
}

export function writeSignature(signature: Signature, view: DataView, start: number): void {
  const { numbers, directions, negators, denied, isPassive, frame } = signature;
  view.setUint8(start, FINGERPRINT_VERSION);
  view.setUint8(start + 1, negators << 5 | numbers.length << 2 | Number(isPassive) << 1 | Number(denied));
  view.setUint8(start + 2, frame?.head.length ?? 0);
  view.setUint8(start + 3, frame?.tail.length ?? 0);
  view.setInt32(start + 4, directions);
  const terms = wholeTerms(signature);
  let end = start + HEADER_BYTES;
  for (let at = 0; at < numbers.length; at++, end += 4) view.setFloat32(end, numbers[at]!);
  for (let at = 0; at < terms.length; at++, end += 4) view.setInt32(end, terms[at]!);
}

/** Trusts the bytes to be as `writeSignature` left them. */
export function readSignature(view: DataView, start: number, length: number): Signature {
  const flags = view.getUint8(start + 1), head = view.getUint8(start + 2), tail = view.getUint8(start + 3);
  const numbers: number[] = [], terms: number[] = [];
  let place = start + HEADER_BYTES;
  for (; numbers.length < (flags >> 2 & 7); place += 4) numbers.push(view.getFloat32(place));
  for (; place < start + length; place += 4) terms.push(view.getInt32(place));
  const whole = {
    terms,
    numbers,
    directions: view.getInt32(start + 4),
    negators: flags >> 5,
    denied: (flags & 1) !== 0,
    isPassive: (flags & 2) !== 0,
  };
  return withFrame(whole, head, tail);
}

/** Sets aside so many terms at each end. */
export function withFrame(signature: Signature, head: number, tail: number): Signature {
  if (head + tail === 0) return signature;
  const { terms } = signature, end = terms.length - tail;
  return {
    ...signature,
    terms: terms.slice(head, end),
    frame: { head: terms.slice(0, head), tail: terms.slice(end) },
  };
}
