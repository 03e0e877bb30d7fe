/**
 * Writes a table and its indexes onto fresh pages, and `secure_delete` overwrites the old ones. VACUUM would do that
 * for the whole file, but it attaches a database, which Deno allows only to a process that has every permission.
 */
import type { Database } from "./database.ts";

/** Not the virtual ones, nor their parts. */
export function ordinaryTables(db: Database): string[] {
  return db.column(
    "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND name NOT GLOB 'sqlite_*'",
  );
}

/** Of the table and its indexes, up to `most`. A tree that is only a root has never been rebalanced. */
export function pagesBelowRoots(db: Database, table: string, most: number): number {
  return db.value<number>(
    `SELECT count(*) FROM (SELECT 1 FROM sqlite_schema AS tree CROSS JOIN dbstat ON dbstat.name = tree.name
       WHERE tree.tbl_name = ? AND tree.rootpage > 0 AND path <> '/' LIMIT ?)`,
    table,
    most,
  ) ?? 0;
}

/** Runs outside any transaction. No row changes, so no trigger fires and no foreign key acts. */
export function rewriteTable(db: Database, table: string): void {
  const columns = db.column<string>("SELECT name FROM pragma_table_info(?)", table).map(quoted).join();
  const triggers = ["main", "temp"].flatMap((schema) =>
    db.all<{ name: string; sql: string }>(
      `SELECT name, sql FROM ${schema}.sqlite_schema WHERE type = 'trigger' AND tbl_name = ? ORDER BY rowid`,
      table,
    ).map(({ name, sql }) => ({
      drop: `DROP TRIGGER ${schema}.${quoted(name)};`,
      create: `${schema === "temp" ? sql.replace("CREATE", "CREATE TEMP") : sql};`,
    }))
  );
  const foreignKeys = db.value<number>("SELECT foreign_keys FROM pragma_foreign_keys");
  db.exec("PRAGMA foreign_keys = OFF");
  try {
    db.transaction(() =>
      db.exec(`${triggers.map(({ drop }) => drop).join("")}
        CREATE TEMP TABLE rewritten AS SELECT ${columns} FROM ${quoted(table)};
        DELETE FROM ${quoted(table)};
        INSERT INTO ${quoted(table)} (${columns}) SELECT * FROM temp.rewritten;
        DROP TABLE temp.rewritten;
        ${triggers.map(({ create }) => create).join("")}`)
    );
  } finally {
    db.exec(`PRAGMA foreign_keys = ${foreignKeys}`);
  }
}

function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
