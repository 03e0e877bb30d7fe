/**
 * SQLite copies the write-ahead log into the file only when it is long, which suits a backlog. In quieter times that
 * would hold up the one commit that it falls on, and leave a large log on the disk for good.
 */
import type { Database } from "./database.ts";
import { logSize } from "./page_wiper.ts";

/** Copying this many takes a few milliseconds. */
const PAGES_WORTH_COPYING = 500;
/** More than the log reaches between two such copies. */
const LARGEST_KEPT_BYTES = 8 * 1024 * 1024;

/** For a spare moment. With `isQuiet`, no write is expected soon, so the log's space is given back too. */
export function tidyLog(db: Database, { isQuiet }: { isQuiet: boolean }): void {
  const { log = 0, checkpointed = 0 } = db.get<Record<string, number>>("PRAGMA wal_checkpoint(NOOP)") ?? {};
  if (isQuiet && logSize(db.path) > LARGEST_KEPT_BYTES) db.emptyLog();
  else if (log - checkpointed >= PAGES_WORTH_COPYING) db.get("PRAGMA wal_checkpoint(PASSIVE)");
}
