/**
 * A hash of a set of rows that has a fixed size, and to which a row can be added, or from which it can be taken, in
 * any order. It is MuHash: the product of the rows' hashes, modulo a large prime.
 */
import { Buffer } from "node:buffer";
import { hash } from "node:crypto";
import { KeyFinder } from "./key_finder.ts";

const BITS = 3072;
const SHIFT = BigInt(BITS);
/** 2³⁰⁷² less this is the largest safe prime of that length. */
const GAP = 1103717n;
const PRIME = (1n << SHIFT) - GAP;
const BYTES = BITS / 8;

export interface KeyedRow {
  key: string;
  content: string;
}

export class RowSetHash {
  /** What was taken away is multiplied apart, which spares dividing. */
  #added = 1n;
  #removed = 1n;
  #finder = new KeyFinder();

  static fromBytes(bytes: Uint8Array): RowSetHash {
    const set = new RowSetHash();
    const numberAt = (at: number): bigint =>
      BigInt(`0x${Buffer.from(bytes.subarray(at, at + BYTES)).toString("hex")}`);
    [set.#added, set.#removed] = [numberAt(0), numberAt(BYTES)];
    set.#finder = new KeyFinder(bytes.subarray(2 * BYTES));
    return set;
  }

  toBytes(): Uint8Array {
    const hex = [this.#added, this.#removed].map((number) => number.toString(16).padStart(2 * BYTES, "0"));
    return Buffer.concat([Buffer.from(hex.join(""), "hex"), this.#finder.bytes]);
  }

  add(row: KeyedRow): void {
    this.#added = times(this.#added, this.#factorOf(row, 1));
  }

  /** Taking away a row that was never added leaves a set that no rows can match. */
  remove(row: KeyedRow): void {
    this.#removed = times(this.#removed, this.#factorOf(row, -1));
  }

  get isEmpty(): boolean {
    return this.#added % PRIME === this.#removed % PRIME;
  }

  /** The key of a row that was added and not taken away, or the reverse. It nearly always finds one. */
  someKey(): string | undefined {
    return this.#finder.someKey();
  }

  #factorOf({ key, content }: KeyedRow, sign: 1 | -1): bigint {
    const digest = hash("shake128", `${key.length} ${key}${content}`, {
      outputLength: BYTES,
      outputEncoding: "hex",
    });
    this.#finder.count(key, digest, sign);
    return BigInt(`0x${digest}`);
  }
}

/** What overflows is worth `GAP` times as much below, and folding it in is several times quicker than `%`. */
function times(a: bigint, b: bigint): bigint {
  let product = a * b;
  for (let high; (high = product >> SHIFT) > 0n;) product = BigInt.asUintN(BITS, product) + high * GAP;
  return product;
}
