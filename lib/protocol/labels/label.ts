import { encode, fromBytes, toBytes } from "@atcute/cbor";

export interface UnsignedLabel {
  ver: 1;
  src: string;
  uri: string;
  cid?: string;
  val: string;
  neg?: boolean;
  cts: string;
  exp?: string;
}

export interface Label extends UnsignedLabel {
  sig: Uint8Array;
}

export interface LoggedLabel {
  seq: number;
  label: Label;
}

/** The bytes that a label's signature covers. */
export function signedBytes(label: UnsignedLabel): Uint8Array {
  return encode({ ...label, sig: undefined });
}

/** The form that both JSON and the CBOR encoder take, with the signature as `{ $bytes }`. */
export function toWire(label: Label): UnsignedLabel & { sig: { $bytes: string } } {
  return { ...label, sig: toBytes(label.sig) };
}

/** Keeps only a label's own fields, which are all that its signature covers. */
export function fromWire({ ver, src, uri, cid, val, neg, cts, exp, sig }: ReturnType<typeof toWire>): Label {
  const optional = Object.entries({ cid, neg, exp }).filter(([, value]) => value !== undefined);
  return { ver, src, uri, val, cts, ...Object.fromEntries(optional), sig: fromBytes(sig) };
}
