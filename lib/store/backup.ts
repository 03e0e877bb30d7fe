import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { describeError, UserError } from "@/lib/errors.ts";
import { syncFile } from "@/lib/files.ts";
import type { Database } from "./database.ts";

export function defaultBackupPath(databasePath: string): string {
  return join(dirname(databasePath), "backups", `assay-${new Date().toISOString().replace(/[:.]/g, "-")}.db`);
}

/** Copies one consistent state, even while the service writes. A half-made copy never has the final name. */
export function backUp(db: Database, path: string = defaultBackupPath(db.path)): string {
  if (existsSync(path)) throw new UserError(`${path} exists already. Name a new file`);
  const draft = `${path}.${Deno.pid}.tmp`;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    db.run("VACUUM INTO ?", draft);
    syncFile(draft);
    Deno.renameSync(draft, path);
    return path;
  } catch (error) {
    if (existsSync(draft)) Deno.removeSync(draft);
    throw new UserError(`Cannot write the backup ${path}: ${describeError(error)}`);
  }
}
