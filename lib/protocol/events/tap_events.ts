import type { JsonObject } from "@/lib/base/json.ts";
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

export interface TapItem {
  id: number | undefined;
  event: SourceEvent;
}

export function readTapEvent(message: JsonObject): RecordEvent | AccountEvent {
  if (message.type === "record") {
    const fields = requireObject(message.record, "record");
    return { ...readRecordEvent(fields, fields.action), isBackfill: fields.live === false };
  }
  if (message.type === "identity") {
    const fields = requireObject(message.identity, "identity");
    return {
      kind: "account",
      did: requireDid(fields.did),
      status: readStatus(fields.status, fields.is_active),
      handle: readHandle(fields.handle),
    };
  }
  throw new UnusableInput(`"type" is not record or identity`);
}

/** Reads one message from Tap's channel. The id is found even when the rest is unusable, so it can be acked. */
export function readTapMessage(text: string): TapItem {
  let id: unknown = Number(/^\s*\{\s*"id"\s*:\s*(\d+)\s*,/.exec(text)?.[1]);
  const event = readMessage(text, (message) => {
    id = message.id;
    return admit(readTapEvent(message));
  });
  return { id: Number.isSafeInteger(id) ? id as number : undefined, event };
}
