/** Reading a message takes time that follows its size, so a large one is read on another thread. */
import { type JetstreamItem, readItem } from "./jetstream_events.ts";
import { readTapMessage, type TapItem } from "./tap_events.ts";

/** Real records are a few kilobytes, and one of this size is read in a few milliseconds. */
const LARGEST_READ_IN_PLACE = 32_768;

interface Items {
  tap: TapItem;
  jetstream: JetstreamItem;
}

export interface ReadRequest {
  source: keyof Items;
  text: string;
}

export type ReadElsewhere = (request: ReadRequest) => Promise<Items[keyof Items]>;

export function readHere({ source, text }: ReadRequest): Items[keyof Items] {
  return source === "tap" ? readTapMessage(text) : readItem(text);
}

export function isLarge(text: string): boolean {
  return text.length > LARGEST_READ_IN_PLACE;
}

export function readAnySize<Source extends keyof Items>(
  source: Source,
  text: string,
  { readElsewhere }: { readElsewhere?: ReadElsewhere },
): Items[Source] | Promise<Items[Source]> {
  const read = readElsewhere && isLarge(text) ? readElsewhere : readHere;
  return read({ source, text }) as Items[Source] | Promise<Items[Source]>;
}
