import type { JetstreamCursor } from "@/lib/protocol/sources/jetstream.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/sqlite/meta.ts";

export function cursorAt(milliseconds: number): JetstreamCursor {
  return { timeUs: milliseconds * 1000 };
}

export function storeCursor(db: Database, cursor: JetstreamCursor): void {
  writeMetaJson(db, "jetstream_cursor", cursor);
}

export function readCursor(db: Database): JetstreamCursor | undefined {
  return readMetaJson(db, "jetstream_cursor");
}
