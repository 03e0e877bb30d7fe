import { HOUR } from "@/lib/base/clock.ts";
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import {
  type AccountEvent,
  admit,
  readHandle,
  readMessage,
  readRecordEvent,
  readStatus,
  type RecordEvent,
  requireDid,
  requireObject,
  type SourceEvent,
  UnusableInput,
} from "./events.ts";

/** A message of either Jetstream version: its kind, and the fields that belong to that kind. */
export interface JetstreamMessage {
  kind: string;
  fields: JsonObject;
}

export function isJetstreamMessage(message: JsonObject): boolean {
  return typeof message.kind === "string" || message.$type === "message";
}

export function unwrapJetstream(message: JsonObject): JetstreamMessage {
  const isV2 = message.$type === "message";
  const outer = isV2 ? requireObject(message.payload, "payload") : message;
  const kind = isV2 ? String(outer.$type).split("#")[1] : outer.kind;
  if (typeof kind !== "string") throw new UnusableInput("The event does not say what kind it is");
  const inner = outer[kind];
  return { kind, fields: isObject(inner) ? { did: outer.did, ...inner } : outer };
}

/** Returns `undefined` for the kinds that say nothing about a record or an account. */
export function readJetstreamEvent(
  { kind, fields }: JetstreamMessage,
): RecordEvent | AccountEvent | undefined {
  switch (kind) {
    case "commit":
      return readRecordEvent(fields, fields.operation);
    case "account":
      return {
        kind: "account",
        did: requireDid(fields.did),
        status: readStatus(fields.active === true ? "active" : fields.status, fields.active),
      };
    case "identity":
      return { kind: "account", did: requireDid(fields.did), handle: readHandle(fields.handle) };
    case "sync":
      return { kind: "account", did: requireDid(fields.did), isResync: true };
    default:
      return undefined;
  }
}

export interface JetstreamItem {
  event?: SourceEvent;
  timeUs?: number;
  seq?: number;
  /** `OutdatedCursor`, or the name of an error. */
  notice?: string;
}

export function readItem(text: string): JetstreamItem {
  let position: JetstreamItem = {};
  const result = readMessage(text, (message): JetstreamItem => {
    if (message.$type === "error") return { notice: String(message.error) };
    position = positionOf(message);
    const unwrapped = unwrapJetstream(message);
    if (unwrapped.kind === "info") {
      return unwrapped.fields.name === "OutdatedCursor" ? { notice: "OutdatedCursor" } : {};
    }
    const event = readJetstreamEvent(unwrapped);
    const observedAt = position.timeUs && Math.floor(position.timeUs / 1000);
    return {
      event: event &&
        (event.kind === "account"
          ? { ...event, observedAt, onlyIfKnown: true }
          : admit({ ...event, observedAt })),
    };
  });
  return "kind" in result ? { ...position, event: result } : { ...position, ...result };
}

/** A time far ahead would become a cursor that skips everything up to it. */
function positionOf(message: JsonObject): JetstreamItem {
  const payload = isObject(message.payload) ? message.payload : {};
  const timeUs = typeof message.time_us === "number"
    ? message.time_us
    : Date.parse(String(payload.time)) * 1000;
  return {
    timeUs: Number.isSafeInteger(timeUs) && timeUs > 0 && timeUs < (Date.now() + HOUR) * 1000
      ? timeUs
      : undefined,
    seq: Number.isSafeInteger(payload.seq) ? payload.seq as number : undefined,
  };
}
