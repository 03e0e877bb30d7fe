import { isObject, type JsonObject } from "@/lib/base/json.ts";
import {
  type AccountEvent,
  readHandle,
  readRecordEvent,
  readStatus,
  type RecordEvent,
  requireDid,
  requireObject,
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
    default:
      return undefined;
  }
}
