import type { Database } from "@/lib/store/sqlite/database.ts";
import { FORMAT_1 } from "./format_1.ts";

/** SQL, or code for what SQL cannot do. */
export type Migration = string | ((db: Database) => void);

/** Step N takes a database from format N - 1 to format N. A released step never changes: add another. */
export const MIGRATIONS: readonly Migration[] = [FORMAT_1];

export function migrate(db: Database, step: Migration): void {
  if (typeof step === "string") db.exec(step);
  else step(db);
}
