/** Compares the sealed tables with what the chain of seals says they hold. */
import { sha256 } from "@/lib/base/hash.ts";
import { parseOr } from "@/lib/base/json.ts";
import { findSealEndProblem } from "@/lib/engine/ledger/signatures.ts";
import {
  allSealedRows,
  readSealEnd,
  type Seal,
  sealBodies,
  SEALED_TABLES,
  sealedKey,
  shortHash,
} from "@/lib/store/ledger/sealed_rows.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** The first row that differs, in the tables named or in all. */
export async function findSealedRowProblem(
  db: Database,
  tables: readonly string[] = Object.keys(SEALED_TABLES),
): Promise<string | undefined> {
  const end = readSealEnd(db);
  if (!end) return undefined;
  const problem = await findSealEndProblem(db, end);
  if (problem) return problem;

  const sealed = new Map(tables.map((table) => [table, new Map<string, string>()]));
  let previous: string | null = null;
  let resealed: string | undefined;
  for (const { id, body } of sealBodies(db)) {
    const seal = parseOr<Seal | null>(body, null);
    if (seal?.previous !== previous) return `Seal ${id} does not follow the seal before it`;
    previous = sha256(body);
    for (const [table, hashes] of sealed) {
      for (const [key, hash] of Object.entries(seal.before?.[table] ?? {})) {
        if (hash === (hashes.get(key) ?? null)) continue;
        resealed ??= `The row ${key} of ${table} was changed outside Assay before seal ${id}`;
      }
      for (const [key, hash] of Object.entries(seal.rows?.[table] ?? {})) {
        if (hash === null) hashes.delete(key);
        else hashes.set(key, hash);
      }
    }
  }
  if (previous !== end.hash) return "The last seal is not the one that was signed";
  if (resealed) return resealed;

  for (const row of allSealedRows(db)) {
    const hashes = sealed.get(row.table);
    if (!hashes) continue;
    const hash = hashes.get(sealedKey(row));
    if (hash !== shortHash(row.content ?? "")) {
      return `The row ${row.key} of ${row.table} was ${hash ? "changed" : "added"} since it was sealed`;
    }
    hashes.delete(sealedKey(row));
  }
  for (const [table, hashes] of sealed) {
    for (const key of hashes.keys()) {
      return `The row ${key} of ${table} was removed or emptied since it was sealed`;
    }
  }
}
