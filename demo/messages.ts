/** Builds the events and record parts of an invented network. */
import { hash } from "node:crypto";
import { TID } from "@atproto/common-web";
import type { JsonObject } from "@/lib/base/json.ts";
import { cidOf } from "@/lib/protocol/events/reading.ts";
import type { TapMessage } from "./tap_server.ts";

/** Well formed, though it names no real content. */
export const SAMPLE_CID = "bafyreiclp443lavogvhj3d2ob2cxbfuscni2k5jk7bebjzg7khl3esabwq";

export const SAMPLE_BLOB: JsonObject = {
  $type: "blob",
  ref: { $link: "bafkreiclp443lavogvhj3d2ob2cxbfuscni2k5jk7bebjzg7khl3esabwq" },
  mimeType: "image/png",
  size: 20_480,
};

/** The same seed always gives the same DID. */
export function sampleDid(seed: string | number): string {
  const bytes = hash("sha256", String(seed), "buffer").subarray(0, 24);
  return `did:plc:${Array.from(bytes, (byte) => "abcdefghijklmnopqrstuvwxyz234567"[byte % 32]).join("")}`;
}

/** A `null` value deletes the record. */
export function recordMessage(
  did: string,
  collection: string,
  value: JsonObject | null,
  { rkey = "self", rev = TID.nextStr(), live = true } = {},
): TapMessage {
  const record = value && { $type: collection, ...value };
  // A value that the data model cannot hold has no true CID.
  const change = record
    ? { action: live ? "update" : "create", cid: cidOf(record) ?? SAMPLE_CID, record }
    : { action: "delete" };
  return { type: "record", record: { live, did, rev, collection, rkey, ...change } };
}

export function identityMessage(did: string, status: string, handle = "handle.invalid"): TapMessage {
  return { type: "identity", identity: { did, handle, is_active: status === "active", status } };
}
