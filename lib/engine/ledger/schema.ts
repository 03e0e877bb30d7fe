/** A planted trigger would write inside our transactions, and have its rows signed as ours. */
import { openForWriting } from "@/lib/store/open.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const PROGRAMS = "SELECT type, name, sql FROM sqlite_schema WHERE lower(type) IN ('trigger', 'view')";
const WRITES = /\bBEGIN\b.*\b(INSERT|UPDATE|REPLACE|DELETE)\b/is;

interface Program {
  type: string;
  name: string;
  sql: string;
}

let ours: Set<string> | undefined;

export function findSchemaProblem(db: Database): string | undefined {
  if (!ours) {
    using fresh = openForWriting(":memory:");
    ours = new Set(fresh.all<Program>(PROGRAMS).map(({ sql }) => sql));
  }
  const planted = db.all<Program>(PROGRAMS).find(({ type, sql }) =>
    !ours?.has(sql) && (type !== "trigger" || WRITES.test(sql))
  );
  return planted && `The ${planted.type} ${planted.name} is not Assay's`;
}
