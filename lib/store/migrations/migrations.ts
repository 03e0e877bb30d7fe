import type { Database } from "@/lib/store/sqlite/database.ts";
import { FORMAT_1 } from "./format_1.ts";
import { FORMAT_2, type Migration } from "./format_2.ts";

export type MigrationStep = Migration | readonly Migration[];

/** Step N takes a database from format N - 1 to format N. A released step never changes: add another. */
export const MIGRATIONS: readonly MigrationStep[] = [FORMAT_1, FORMAT_2];

export function migrate(db: Database, step: MigrationStep): void {
  for (const part of [step].flat()) {
    if (typeof part === "string") db.exec(part);
    else part(db);
  }
}
