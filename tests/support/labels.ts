import assert from "node:assert/strict";
import { decodeFirst, encode, fromBytes } from "@atcute/cbor";
import { verifySignature } from "@atproto/crypto";
import { PUBLIC_KEY } from "./records.ts";
import { until } from "./wait.ts";

export async function assertSigned(labels, didKey = PUBLIC_KEY) {
  assert.ok(labels.length > 0, "there are labels to verify");
  for (const { sig, ...label } of labels) {
    const bytes = sig instanceof Uint8Array ? sig : fromBytes(sig);
    assert.ok(await verifySignature(didKey, encode(label), bytes), `signature of ${JSON.stringify(label)}`);
  }
}

export const brief = (labels) => labels.map(({ neg, val }) => (neg ? `-${val}` : val));

/** Replays a history as a consumer would, and fails on any label that a careful labeler would not write. */
export function activeLabels(history) {
  const active = new Map();
  const lastCts = new Map();
  for (const { uri, val, neg, cts } of history) {
    assert.ok(cts > (lastCts.get(uri) ?? ""), `cts rises for ${uri}`);
    lastCts.set(uri, cts);
    assert.equal(active.get(uri), neg ? val : undefined, `${neg ? "negating" : "adding"} ${val} on ${uri}`);
    if (neg) active.delete(uri);
    else active.set(uri, val);
  }
  return Object.fromEntries(active);
}

/** The tier that each URI has, from the newest labels alone. */
export const positives = (labels) =>
  Object.fromEntries(labels.filter(({ neg }) => !neg).map(({ uri, val }) => [uri, val]));

export function decodeFrame(data) {
  const [header, rest] = decodeFirst(new Uint8Array(data));
  const [body, leftover] = decodeFirst(rest);
  assert.equal(leftover.length, 0, "a frame holds exactly two items");
  return { header, body };
}

export async function subscribe(url, cursor?) {
  const query = cursor === undefined ? "" : `?cursor=${cursor}`;
  const socket = new WebSocket(`${url.replace("http", "ws")}/xrpc/com.atproto.label.subscribeLabels${query}`);
  socket.binaryType = "arraybuffer";
  const subscriber = {
    labels: [],
    seqs: [],
    errors: [],
    closed: new Promise((resolve) => socket.onclose = resolve),
    reach: (count) => until(() => subscriber.labels.length >= count, `${count} labels on the stream`),
    [Symbol.asyncDispose]: async () => {
      socket.close();
      await subscriber.closed;
    },
  };
  socket.onmessage = ({ data }) => {
    assert.ok(data instanceof ArrayBuffer, "frames are binary");
    const { header, body } = decodeFrame(data);
    if (header.op === -1) return void subscriber.errors.push(body);
    assert.deepEqual(header, { op: 1, t: "#labels" });
    subscriber.seqs.push(body.seq);
    subscriber.labels.push(...body.labels);
  };
  await new Promise((resolve, reject) => Object.assign(socket, { onopen: resolve, onerror: reject }));
  return subscriber;
}
