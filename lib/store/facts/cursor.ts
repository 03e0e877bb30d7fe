import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/sqlite/meta.ts";

/** A time is good on any Jetstream server, but a sequence number only on the one that gave it. */
export interface JetstreamCursor {
  timeUs: number;
  seq?: number;
  url?: string;
  /** When a backfill was started to make up for this cursor being too old. */
  repairedAt?: number;
}

export function cursorAt(milliseconds: number): JetstreamCursor {
  return { timeUs: milliseconds * 1000 };
}

export function storeCursor(db: Database, cursor: JetstreamCursor): void {
  writeMetaJson(db, "jetstream_cursor", cursor);
}

export function readCursor(db: Database): JetstreamCursor | undefined {
  return readMetaJson(db, "jetstream_cursor");
}
