import { statfsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import type { Database } from "./database.ts";

export function bytesInUse(db: Database): number {
  return db.value<number>(
    "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size",
  ) ?? 0;
}

/** Gives up to `pages` unused pages back to the file system, and says whether more remain. */
export function releaseFreePages(db: Database, pages: number): boolean {
  const free = db.value<number>("PRAGMA freelist_count") ?? 0;
  // It frees one page for each row that is read from it.
  if (free > 0) db.all(`PRAGMA incremental_vacuum(${pages})`);
  return free > pages;
}

export function fileSize(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** The volume that holds the database, as `df` sees it. */
export function diskUsage(databasePath: string): { usedShare: number; freeBytes: number } {
  const { blocks, bfree, bavail, bsize } = statfsSync(dirname(databasePath));
  return { usedShare: (blocks - bfree) / (blocks - bfree + bavail), freeBytes: bavail * bsize };
}
