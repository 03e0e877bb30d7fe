/** A stream message is two CBOR maps back to back: a header and a body. */
import { decodeFirst, encode } from "@atcute/cbor";
import { fromWire, type Label, type LoggedLabel, toWire } from "./label.ts";

const LABELS_HEADER = { op: 1, t: "#labels" };
const ERROR_HEADER = { op: -1 };

export function labelFrame({ seq, label }: LoggedLabel): Uint8Array<ArrayBuffer> {
  return frame(LABELS_HEADER, { seq, labels: [toWire(label)] });
}

export function errorFrame(error: string, message: string): Uint8Array<ArrayBuffer> {
  return frame(ERROR_HEADER, { error, message });
}

/** Reads another labeler's message. It gives `undefined` for kinds that carry no labels. */
export function readFrame(
  bytes: Uint8Array,
): { seq: number; labels: Label[] } | { error: string } | undefined {
  const [header, rest] = decodeFirst(new Uint8Array(bytes));
  const [body] = decodeFirst(rest);
  if (header.op === -1) return { error: String(body.error) };
  return header.t === "#labels" ? { seq: body.seq, labels: body.labels.map(fromWire) } : undefined;
}

/** Both are encoded as one list, whose one-byte opening is left off. That spares a second buffer and a copy. */
function frame(header: object, body: object): Uint8Array<ArrayBuffer> {
  return encode([header, body]).subarray(1);
}
