import type { SourceEvent } from "@/lib/protocol/events/events.ts";
import { readTapMessage, type TapItem } from "@/lib/protocol/events/tap_events.ts";

const READ_AT_ONCE = 32;

/**
 * Messages that are read only as they are stored. A whole batch of parsed records would outlive the young heap, and
 * collecting them from the old one costs more than parsing them did.
 */
export class TapBatch implements Iterable<SourceEvent[]> {
  /** Of the messages that have been handed out. */
  ids: number[] = [];

  /** Each is a text, or has been read elsewhere. */
  constructor(readonly messages: readonly (string | TapItem)[]) {}

  *[Symbol.iterator](): Generator<SourceEvent[]> {
    this.ids = [];
    for (let at = 0; at < this.messages.length; at += READ_AT_ONCE) {
      const items = this.messages.slice(at, at + READ_AT_ONCE)
        .map((message) => typeof message === "string" ? readTapMessage(message) : message);
      for (const { id } of items) if (id !== undefined) this.ids.push(id);
      yield items.map(({ event }) => event);
    }
  }
}
