/** Compares the sealed tables with their seals. */
import { findSealEndProblem, wrongSeal } from "@/lib/engine/ledger/signatures.ts";
import { readSeal, readSealEnd, SEALED_TABLES, sealedRowsOf } from "@/lib/store/ledger/sealed_rows.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** A row that differs, in the tables named or in all. */
export async function findSealedRowProblem(
  db: Database,
  tables: readonly string[] = Object.keys(SEALED_TABLES),
): Promise<string | undefined> {
  const end = readSealEnd(db);
  if (!end) return undefined;
  const problem = await findSealEndProblem(db, end);
  if (problem) return problem;
  for (const table of tables) {
    const seal = readSeal(db, table, end.tables);
    if (!seal) return wrongSeal(table);
    for (const row of sealedRowsOf(db, table)) seal.remove(row);
    if (seal.isEmpty) continue;
    const key = seal.someKey();
    return `${
      key === undefined ? "A row" : `The row ${key}`
    } of ${table} was added, changed or removed outside Assay`;
  }
}
