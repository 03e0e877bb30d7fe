/** How far the search for each collection's accounts has got. */
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, removeMeta, writeMetaJson } from "@/lib/store/sqlite/meta.ts";
import { syncAllBy } from "./sync_schedule.ts";

export interface Progress {
  cursor?: string;
  found: number;
  /** How many of those had never been heard of. */
  unseen?: number;
  finishedAt?: number;
  problem?: string;
}

export function readProgress(db: Database, collection: string): Progress {
  return readMetaJson(db, `discovery:${collection}`) ?? { found: 0 };
}

export function storeProgress(db: Database, collection: string, progress: Progress): void {
  writeMetaJson(db, `discovery:${collection}`, progress);
}

/** Reads everything again, after events were missed or the records were forgotten. */
export function restartBackfill(db: Database): void {
  removeMeta(db, "discovery:*");
  syncAllBy(db, 0);
}
