import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { syncFile } from "@/lib/base/files.ts";
import { Database } from "./database.ts";

function defaultBackupPath(databasePath: string): string {
  return join(dirname(databasePath), "backups", `assay-${new Date().toISOString().replace(/[:.]/g, "-")}.db`);
}

/** Copies one consistent state, even while the service writes. A half-made copy never has the final name. */
export async function backUp(db: Database, path: string = defaultBackupPath(db.path)): Promise<string> {
  if (existsSync(path)) throw new UserError(`${path} exists already. Name a new file`);
  const draft = `${path}.${Deno.pid}.tmp`;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    await db.copyTo(draft);
    // Out of WAL mode the copy is one file, which can be moved or read anywhere.
    const copy = new Database(draft);
    copy.exec("PRAGMA journal_mode = DELETE");
    copy.close();
    syncFile(draft);
    Deno.renameSync(draft, path);
    return path;
  } catch (error) {
    if (existsSync(draft)) Deno.removeSync(draft);
    throw new UserError(`Cannot write the backup ${path}: ${describeError(error)}`);
  }
}
