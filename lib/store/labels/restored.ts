/** After a restore, subscribers may hold labels that were issued after the backup and are no longer in the log. */
import { DAY } from "@/lib/base/clock.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/sqlite/meta.ts";
import { hasLabelAfter } from "./log.ts";

/** Subjects that the backup does not know turn up again within this time, through the backfill or an edit. */
const CAUTIOUS_FOR = 7 * DAY;

interface Restore {
  at: number;
  seq: number;
}

export function recordRestore(db: Database, restore: Restore): void {
  writeMetaJson(db, "restored", restore);
}

export function recentRestore(db: Database, now: number): Restore | undefined {
  const restore = readMetaJson<Restore>(db, "restored");
  return restore && now - restore.at < CAUTIOUS_FOR ? restore : undefined;
}

export function isUnstatedSinceRestore(db: Database, uris: string[], now: number): boolean {
  const restore = recentRestore(db, now);
  return restore !== undefined && !uris.some((uri) => hasLabelAfter(db, uri, restore.seq));
}
