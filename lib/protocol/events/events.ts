/** What every source's messages are turned into. */
import { isValidDid, isValidHandle, isValidNsid, isValidRecordKey } from "@atproto/syntax";
import { describeError } from "@/lib/base/errors.ts";
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { keptValueOf, readingOf, type WholeValue } from "./reading.ts";

/** A record is at most 1 MB of CBOR, which JSON can make several times longer. */
export const MAX_EVENT_LENGTH = 4_000_000;
const MAX_PAYLOAD_LENGTH = 16_384;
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
  /** `null` when the record was deleted. Once admitted, its bounded reading. */
  value: JsonObject | null;
  /** Present where the reading is less than the whole. */
  whole?: WholeValue;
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
  /** Only a claim, until it has been verified. */
  handle?: string;
  /** The repository was replaced or events were skipped, so its records must be listed. */
  isResync?: boolean;
  /** The source reports on the whole network, so the event matters only if the account is known. */
  onlyIfKnown?: boolean;
  observedAt?: number;
}

export interface UnusableEvent {
  kind: "unusable";
  reason: string;
  did: string | null;
  collection?: string;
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
  const start = uri.startsWith("at://") ? "at://".length : 0;
  const first = uri.indexOf("/", start);
  if (first < 0) return { did: uri.slice(start), collection: "", rkey: "" };
  const [did, second] = [uri.slice(start, first), uri.indexOf("/", first + 1)];
  return second < 0
    ? { did, collection: uri.slice(first + 1), rkey: "" }
    : { did, collection: uri.slice(first + 1, second), rkey: uri.slice(second + 1) };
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
  const value = requireObject(fields.record, "record");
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
    return unusable(text, error instanceof SyntaxError ? "The event is not JSON" : describeError(error));
  }
}

/** Replaces a record's value by its bounded reading. Every event passes this before the engine has it. */
export function admit<Event extends SourceEvent>(event: Event): Event {
  if (event.kind !== "record" || !event.value) return event;
  const { reading, isCut } = readingOf(event.value);
  return { ...event, value: reading, ...isCut && { whole: keptValueOf(event.value, reading, event.cid) } };
}

/** The payload's start is kept for the operator. The DID lets a purge find it, and a listing make up for it. */
export function unusable(text: string, reason: string): UnusableEvent {
  const did = /"did"\s*:\s*"(did:[\w:.%-]{1,2048})"/.exec(text)?.[1];
  const collection = /"collection"\s*:\s*"([\w.-]{1,317})"/.exec(text)?.[1];
  return {
    kind: "unusable",
    reason,
    did: did && isValidDid(did) ? did : null,
    collection,
    payload: text.slice(0, MAX_PAYLOAD_LENGTH),
  };
}
