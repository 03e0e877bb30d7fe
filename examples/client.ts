/** Reads a labeler as an app would. It imports nothing from Assay, so it can be copied. */
import { on } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Bytes, decodeFirst, encode, fromBytes } from "@atcute/cbor";
import { verifySignature } from "@atproto/crypto";
import { DidResolver } from "@atproto/identity";

const USAGE = `Usage: client.ts LABELER query SUBJECT   the labels that a DID or record URI has now
       client.ts LABELER follow [CURSOR] every change after CURSOR (0 by default), then live ones
LABELER is the labeler's DID, or the http(s):// address of one that is not registered.`;

interface Labeler {
  did: string;
  url: string;
  key: string;
}

interface Label {
  src: string;
  uri: string;
  val: string;
  neg?: boolean;
  exp?: string;
  sig: Bytes;
}

/** The DID document says where the labeler is and which key it signs with. */
async function resolveLabeler(did: string): Promise<Labeler> {
  // The resolver's own fetch, which refuses private addresses, needs Node. Use that for DIDs from strangers.
  const document = await new DidResolver({ plcUrl: Deno.env.get("PLC_URL"), fetch }).ensureResolve(did);
  const url = document.service?.find(({ id }) => id.endsWith("#atproto_labeler"))?.serviceEndpoint;
  const key = document.verificationMethod?.find(({ id }) => id.endsWith("#atproto_label"));
  if (typeof url !== "string" || !key) throw new Error(`${did} is not a labeler`);
  return { did, url, key: `did:key:${key.publicKeyMultibase}` };
}

/** For the demo, which is in no public directory. A key that comes from the server does not prove who runs it. */
async function askLabeler(url: string): Promise<Labeler> {
  const { did, signingKey } = await getJson<{ did: string; signingKey: string }>(
    new URL("/api/ledger/head", url),
  );
  return { did, url, key: signingKey };
}

async function getJson<Answer>(url: URL): Promise<Answer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${await response.text()}`);
  return await response.json();
}

/** The signature covers the label without `sig`, as DAG-CBOR. */
async function verify({ key }: Labeler, { sig, ...signed }: Label): Promise<void> {
  if (await verifySignature(key, encode(signed), fromBytes(sig))) return;
  throw new Error(`The label ${signed.val} on ${signed.uri} was not signed with ${key}`);
}

async function query(labeler: Labeler, subject: string): Promise<void> {
  if (!/^(did:|at:\/\/did:)|\*/.test(subject)) {
    throw new Error("Labels name a DID, or a record URI that holds one. Resolve a handle to its DID first");
  }
  const url = new URL("/xrpc/com.atproto.label.queryLabels", labeler.url);
  url.searchParams.set("uriPatterns", subject);
  url.searchParams.set("sources", labeler.did);
  let isLabelled = false;
  while (true) {
    const { labels, cursor } = await getJson<{ labels: Label[]; cursor?: string }>(url);
    for (const label of labels) {
      await verify(labeler, label);
      const hasExpired = label.exp !== undefined && Date.parse(label.exp) <= Date.now();
      if (label.neg || hasExpired) continue;
      console.log(label.val, label.uri);
      isLabelled = true;
    }
    if (!cursor) break;
    url.searchParams.set("cursor", cursor);
  }
  if (!isLabelled) console.error(`${subject} has no label from ${labeler.did}`);
}

async function follow(labeler: Labeler, cursor: number): Promise<never> {
  while (true) {
    const socket = new WebSocket(
      new URL(`/xrpc/com.atproto.label.subscribeLabels?cursor=${cursor}`, labeler.url),
    );
    socket.binaryType = "arraybuffer";
    // Messages wait in a queue, so that they are handled in order however long each takes.
    for await (const [{ data }] of on(socket, "message", { close: ["close"] })) {
      const [header, rest] = decodeFirst(new Uint8Array(data));
      const [body] = decodeFirst(rest);
      if (header.op === -1 && body.error === "FutureCursor") {
        throw new Error(`The labeler has not reached ${cursor}. Forget its labels, and follow from 0`);
      }
      if (header.t !== "#labels") continue;
      for (const label of body.labels as Label[]) {
        if (label.src !== labeler.did) continue;
        await verify(labeler, label);
        console.log(body.seq, label.neg ? "remove" : "add", label.val, label.uri);
      }
      // An app saves the cursor here, in the same transaction as the labels.
      cursor = body.seq;
    }
    console.error(`Disconnected. Going on from ${cursor}`);
    await sleep(2000);
  }
}

function isCursor(text: string): boolean {
  return /^\d+$/.test(text) && Number.isSafeInteger(+text);
}

try {
  const [name = "", command, argument] = Deno.args;
  const find = (): Promise<Labeler> => name.startsWith("did:") ? resolveLabeler(name) : askLabeler(name);
  if (!/^(did:|https?:\/\/)/.test(name)) throw new Error(USAGE);
  if (command === "query" && argument) await query(await find(), argument);
  else if (command === "follow" && isCursor(argument ?? "0")) await follow(await find(), +(argument ?? 0));
  else throw new Error(USAGE);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  Deno.exit(1);
}
