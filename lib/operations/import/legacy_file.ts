import { existsSync } from "node:fs";
import { join } from "node:path";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { Database } from "@/lib/store/sqlite/database.ts";

export type LegacyRow = Record<string, string | number | Uint8Array | null | undefined>;

/** An older service's SQLite file. Even reading one in WAL mode writes beside it, so a copy is read. */
export class LegacyFile implements Disposable {
  readonly #cleanUp = new DisposableStack();
  readonly #db: Database;

  constructor(readonly path: string) {
    if (!existsSync(path)) throw new UserError(`${path}: There is no such file`);
    try {
      const folder = this.#cleanUp.adopt(
        Deno.makeTempDirSync(),
        (made) => Deno.removeSync(made, { recursive: true }),
      );
      const copy = join(folder, "copy.db");
      for (const suffix of ["", "-wal", "-journal"].filter((suffix) => existsSync(path + suffix))) {
        Deno.copyFileSync(path + suffix, copy + suffix);
        Deno.chmodSync(copy + suffix, 0o600);
      }
      this.#db = this.#cleanUp.adopt(new Database(copy), (db) => db.close());
      const verdict = this.#db.value<string>("PRAGMA quick_check(1)");
      if (verdict !== "ok") throw new Error(verdict);
    } catch (error) {
      this.#cleanUp.dispose();
      throw new UserError(`${path} cannot be read as a SQLite database: ${describeError(error)}`);
    }
  }

  hasTable(name: string): boolean {
    return this.#db.get("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?", name) !== undefined;
  }

  /** Older schemas lack whole tables, which then have no rows, and columns, which are then `undefined`. */
  rows(table: string): LegacyRow[] {
    return this.hasTable(table) ? this.#db.all(`SELECT * FROM "${table}" ORDER BY 1`) : [];
  }

  [Symbol.dispose](): void {
    this.#cleanUp.dispose();
  }
}

export function textOf(value: LegacyRow[string]): string {
  return typeof value === "string" ? value : "";
}

/** Times are ISO 8601, or SQLite's own form, which is UTC without saying so. */
export function timeOf(value: LegacyRow[string]): number | undefined {
  const time = Date.parse(textOf(value).replace(/^(\S+) (\d\d:\d\d:\d\d)$/, "$1T$2Z"));
  return Number.isNaN(time) ? undefined : time;
}
