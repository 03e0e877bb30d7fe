import { decode } from "@atcute/cbor";
import { decodeFrame } from "@/tests/support/labels.ts";

const CID_BYTES = 36;

/** Reads the PDS's own event stream from now on, as events with the fields that Jetstream gives them. */
export async function followFirehose(pdsUrl, onEvent) {
  const socket = new WebSocket(`${pdsUrl.replace("http", "ws")}/xrpc/com.atproto.sync.subscribeRepos`);
  socket.binaryType = "arraybuffer";
  socket.onmessage = ({ data }) => eventsOf(decodeFrame(data)).forEach((event) => onEvent(event));
  const closed = new Promise((resolve) => socket.onclose = resolve);
  await new Promise((resolve, reject) => Object.assign(socket, { onopen: resolve, onerror: reject }));
  return {
    async [Symbol.asyncDispose]() {
      socket.close();
      await closed;
    },
  };
}

function eventsOf({ header, body }) {
  const kind = header.t.slice(1);
  if (kind === "account" || kind === "identity") return [{ did: body.did, kind, [kind]: body }];
  if (kind !== "commit") return [];
  const blocks = readCar(body.blocks.buf);
  return body.ops.map(({ action, path, cid }) => {
    const [collection, rkey] = path.split("/");
    const content = cid && { cid: cid.$link, record: decode(blocks.get(cid.bytes.toHex())) };
    return {
      did: body.repo,
      kind,
      commit: { rev: body.rev, operation: action, collection, rkey, ...content },
    };
  });
}

/** A CAR file is a header and then blocks, each after its length as a varint and each led by its CID. */
function readCar(bytes) {
  const sections = [];
  for (let at = 0; at < bytes.length;) {
    let length = 0;
    for (let shift = 0, more = true; more; shift += 7, at++) {
      length |= (bytes[at] & 0x7f) << shift;
      more = bytes[at] >= 0x80;
    }
    sections.push(bytes.subarray(at, at += length));
  }
  return new Map(sections.slice(1).map((part) => [part.slice(0, CID_BYTES).toHex(), part.slice(CID_BYTES)]));
}
