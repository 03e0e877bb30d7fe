/** What every source's messages are turned into. */
import { isValidDid, isValidHandle, isValidNsid, isValidRecordKey } from "@atproto/syntax";
import { isObject, type JsonObject } from "@/lib/base/json.ts";

/** A record is at most 1 MB of CBOR, which JSON can make several times longer. */
export const MAX_EVENT_LENGTH = 4_000_000;
export const MAX_RECORD_DEPTH = 100;
/** The revision of a record that came without one. It sorts below every real revision. */
export const NO_REV = "";

export interface RecordAddress {
  did: string;
  collection: string;
  rkey: string;
}

export interface RecordEvent extends RecordAddress {
  kind: "record";
  rev: string;
  cid: string | null;
  /** `null` when the record was deleted. */
  value: JsonObject | null;
  action?: "create" | "update" | "delete";
  /** It reports what was already there, not something that just happened. */
  isBackfill?: boolean;
  /** When the source saw it, if the source says. */
  observedAt?: number;
}

export interface AccountEvent {
  kind: "account";
  did: string;
  /** `active`, `deleted`, or any reason for being inactive. Absent when the event does not say. */
  status?: string;
  handle?: string;
  /** The source reports on the whole network, so the event matters only if the account is known. */
  onlyIfKnown?: boolean;
  observedAt?: number;
}

export interface UnusableEvent {
  kind: "unusable";
  reason: string;
  did: string | null;
  payload: string;
}

export type SourceEvent = RecordEvent | AccountEvent | UnusableEvent;

/** Says why a message cannot be used. */
export class UnusableInput extends Error {
  override readonly name = "UnusableInput";
}

export function recordUri({ did, collection, rkey }: RecordAddress): string {
  return `at://${did}/${collection}/${rkey}`;
}

/** Splits a record URI, or a bare DID, without checking its parts. */
export function splitUri(uri: string): RecordAddress {
  const [did = "", collection = "", ...rest] = uri.replace(/^at:\/\//, "").split("/");
  return { did, collection, rkey: rest.join("/") };
}

export function requireObject(value: unknown, name: string): JsonObject {
  if (!isObject(value)) throw new UnusableInput(`"${name}" is missing or is not an object`);
  return value;
}

export function requireDid(did: unknown): string {
  if (typeof did !== "string" || !isValidDid(did)) {
    throw new UnusableInput(`"did" is missing or is not a DID`);
  }
  return did;
}

/** Reads the fields that Tap and Jetstream both give for a created, updated or deleted record. */
export function readRecordEvent(fields: JsonObject, action: unknown): RecordEvent {
  const { collection, rkey, rev, cid } = fields;
  const did = requireDid(fields.did);
  if (typeof collection !== "string" || !isValidNsid(collection)) {
    throw new UnusableInput(`"collection" is missing or is not an NSID`);
  }
  if (typeof rkey !== "string" || !isValidRecordKey(rkey)) {
    throw new UnusableInput(`"rkey" is missing or is not a record key`);
  }
  if (typeof rev !== "string" || !/^[!-~]{1,64}$/.test(rev)) {
    throw new UnusableInput(`"rev" is missing or is not a revision`);
  }
  const address = { kind: "record", did, collection, rkey, rev } as const;
  if (action === "delete") return { ...address, action, cid: null, value: null };
  if (action !== "create" && action !== "update") {
    throw new UnusableInput("The action is not create, update or delete");
  }
  const value = wellFormed(requireObject(fields.record, "record"), 1) as JsonObject;
  return { ...address, action, cid: typeof cid === "string" && /^\w{1,256}$/.test(cid) ? cid : null, value };
}

/** Reads an entry of a `listRecords` answer, which has no revision. */
export function readListedRecord({ uri, cid, value }: JsonObject): RecordEvent {
  if (typeof uri !== "string" || !/^at:\/\/did:[^/]+\/[^/]+\/[^/]+$/.test(uri)) {
    throw new UnusableInput(`"uri" is not of the form at://DID/collection/rkey`);
  }
  const fields = { ...splitUri(uri), rev: "-", cid, record: requireObject(value, "value") };
  return { ...readRecordEvent(fields, "create"), rev: NO_REV };
}

/** Sources send an empty or placeholder handle when they could not verify one. */
export function readHandle(handle: unknown): string | undefined {
  const usable = typeof handle === "string" && isValidHandle(handle) && handle !== "handle.invalid";
  return usable ? handle.toLowerCase() : undefined;
}

export function readStatus(status: unknown, active: unknown): string {
  if (typeof status === "string" && /^[a-z-]{1,32}$/i.test(status)) return status.toLowerCase();
  if (typeof active !== "boolean") throw new UnusableInput("The account event gives no status");
  return active ? "active" : "deactivated";
}

/** Parses one message with `read`, or describes why it cannot be used. */
export function readMessage<T>(text: string, read: (message: JsonObject) => T): T | UnusableEvent {
  try {
    if (text.length > MAX_EVENT_LENGTH) {
      throw new UnusableInput(`The event is longer than ${MAX_EVENT_LENGTH} characters`);
    }
    return read(requireObject(JSON.parse(text), "event"));
  } catch (error) {
    if (!(error instanceof UnusableInput || error instanceof SyntaxError)) throw error;
    const reason = error instanceof SyntaxError ? "The event is not JSON" : error.message;
    // The DID lets a purge find the stored payload.
    const did = /"did"\s*:\s*"(did:[\w:.%-]{1,2048})"/.exec(text)?.[1] ?? null;
    return { kind: "unusable", reason, did, payload: text };
  }
}

/** Limits nesting, and mends the lone surrogates that canonical JSON cannot hash. */
function wellFormed(value: unknown, depth: number): unknown {
  if (typeof value === "string") return value.toWellFormed();
  if (typeof value !== "object" || value === null) return value;
  if (depth > MAX_RECORD_DEPTH) {
    throw new UnusableInput(`The record is nested more than ${MAX_RECORD_DEPTH} levels deep`);
  }
  if (Array.isArray(value)) return value.map((item) => wellFormed(item, depth + 1));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key.toWellFormed(), wellFormed(item, depth + 1)]),
  );
}
