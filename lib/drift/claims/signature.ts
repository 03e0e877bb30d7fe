/** What the clusterer knows of a claim, and its stored form. It holds no text and no word order. */
import { FINGERPRINT_VERSION } from "./config.ts";

export const MAX_TERMS = 48;
export const MAX_NUMBERS = 6;

/** The two lowest bits of a term. A term is the same term whether or not it is negated. */
export const NEGATED = 1;
export const NUMERIC = 2;

export interface Signature {
  /** Hashes of stems and rounded numbers, ascending. */
  terms: number[];
  /** Ascending. */
  numbers: number[];
  /** The ends of the scales of opposites that the claim names, one bit each. */
  directions: number;
  /** How many negators it has, up to 15. */
  negators: number;
  /** Whether it calls something false. */
  denied: boolean;
}

const HEADER_BYTES = 6;

/** Six bytes, and four for each term and number. */
export function encodeSignature({ terms, numbers, directions, negators, denied }: Signature): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + 4 * (numbers.length + terms.length));
  const view = new DataView(bytes.buffer);
  view.setUint8(0, FINGERPRINT_VERSION);
  view.setUint8(1, negators << 4 | numbers.length << 1 | Number(denied));
  view.setInt32(2, directions);
  numbers.forEach((value, at) => view.setFloat32(HEADER_BYTES + 4 * at, value));
  terms.forEach((term, at) => view.setInt32(HEADER_BYTES + 4 * (numbers.length + at), term));
  return bytes;
}

/** Null if the bytes are damaged or from another fingerprint version. */
export function decodeSignature(bytes: Uint8Array): Signature | null {
  const [version, flags = 0] = bytes;
  const numberCount = flags >> 1 & 7;
  const termCount = (bytes.length - HEADER_BYTES) / 4 - numberCount;
  if (version !== FINGERPRINT_VERSION || !Number.isInteger(termCount)) return null;
  if (termCount < 1 || termCount > MAX_TERMS) return null;

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const numbers = Array.from({ length: numberCount }, (_, at) => view.getFloat32(HEADER_BYTES + 4 * at));
  const terms = Array.from(
    { length: termCount },
    (_, at) => view.getInt32(HEADER_BYTES + 4 * (numberCount + at)),
  );
  if (!terms.every((term, at) => term < 2 ** 30 && term >> 1 > (terms[at - 1] ?? -1) >> 1)) return null;
  return { terms, numbers, directions: view.getInt32(2), negators: flags >> 4, denied: (flags & 1) === 1 };
}
