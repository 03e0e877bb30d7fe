/**
 * Public answers also read rows that no receipt spells out, such as an account's status. Each such table has a seal, a
 * hash of all its rows, which a commit brings up to date and signs together with the ledger's head.
 */
import { hashOf, sha256 } from "@/lib/base/hash.ts";
import { parseOr } from "@/lib/base/json.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, removeMeta, writeMetaJson } from "@/lib/store/sqlite/meta.ts";
import type { LedgerHead } from "./ledger.ts";
import { type KeyedRow, RowSetHash } from "./row_set_hash.ts";

interface SealedTable {
  /** SQL expressions, in which `$` stands for the row. */
  key: string;
  content: string;
  /** A row that fails this says nothing, and is not sealed. */
  when?: string;
}

function columns(names: string): string {
  return `json_array(${names.split(" ").map((name) => `$.${name}`).join(", ")})`;
}

/** Changing a released line makes every stored seal of that table fail, unless a migration vouches again. */
export const SEALED_TABLES: Record<string, SealedTable> = {
  subjects: {
    key: "$.subject || ' ' || $.labeler",
    content: columns(
      "id did uri name website proof search_text gone unlisted tier score breakdown signals notes label_uris labeled_at hf_label receipt_id imported",
    ) +
      " || coalesce(CAST($.hf_score * 1e9 AS INTEGER), '')",
  },
  withheld: {
    key: "$.subject || ' ' || $.labeler",
    content: columns("id did hidden state tier published_tier receipt_id"),
  },
  accounts: {
    key: "$.did",
    content: columns("status handle pds_url"),
    when: "$.status <> 'active' OR $.handle IS NOT NULL OR $.pds_url IS NOT NULL",
  },
  overrides: { key: "$.subject", content: columns("did tier reason expires_at") },
  test_marks: { key: "$.did", content: columns("reason") },
  rejections: { key: "$.subject || ' ' || $.labeler || ' ' || $.tier", content: "''" },
  url_uses: { key: "$.did || ' ' || $.url_id", content: "''" },
  url_checks: { key: "$.url", content: columns("id state detail checked_at") },
};

/** The driver ends a text at a NUL, so a key's length is sealed too. JSON has escaped any in the content. */
function sealedTable(table: string): Required<SealedTable> {
  const { key, content, when = "1" } = SEALED_TABLES[table] as SealedTable;
  return { key, content: `octet_length(${key}) || ${content}`, when };
}

/** The hash of each table's seal. A table that has never had a row has none. */
export type SealHashes = Record<string, string>;

/** What is signed at each commit. */
export interface SealEnd {
  did: string;
  tables: SealHashes;
  head: LedgerHead | null;
  seq: number;
  didKey: string;
  /** Of the head alone, for outsiders. */
  linkSignature: string | null;
  signature: string;
}

/** Has this connection note every change to a sealed row, whichever statement makes it. */
export function watchSealedRows(db: Database): void {
  // Otherwise a row that REPLACE deletes would set off no trigger.
  db.exec("PRAGMA recursive_triggers = ON");
  db.exec(
    "CREATE TEMP TABLE IF NOT EXISTS changed_rows (name TEXT, key TEXT, content TEXT, isAdded INTEGER)",
  );
  for (const table of Object.keys(SEALED_TABLES)) {
    const { key, content, when } = sealedTable(table);
    const of = (row: string, sql: string): string => `(${sql.replaceAll("$.", `${row}.`)})`;
    const note = (row: "old" | "new"): string =>
      `INSERT INTO changed_rows SELECT '${table}', ${of(row, key)}, ${of(row, content)}, ${
        Number(row === "new")
      }
         WHERE ${of(row, when)};`;
    const trigger = (kind: string, event: string, condition: string, body: string): void =>
      db.exec(
        `CREATE TEMP TRIGGER IF NOT EXISTS seal_${table}_${kind} AFTER ${event} ON ${table} WHEN ${condition}
         BEGIN ${body} END`,
      );
    const cells = [...new Set(`${key} ${content}`.match(/\$\.\w+/g))].join();
    const hasChanged = `${of("new", cells)} IS NOT ${of("old", cells)}`;
    trigger("added", "INSERT", of("new", when), note("new"));
    trigger("removed", "DELETE", "1", note("old"));
    trigger("changed", `UPDATE OF ${cells.replaceAll("$.", "")}`, hasChanged, note("old") + note("new"));
  }
}

export function forgetChangedRows(db: Database): void {
  db.run("DELETE FROM changed_rows");
}

/**
 * Brings the seals up to date with the rows that have changed. `read` gives a table's seal as it was. A row's former
 * content is taken out, so sealing it again does not hide that it had been tampered with.
 */
export function sealChangedRows(db: Database, read: (table: string) => RowSetHash): SealHashes {
  const seals = new Map<string, RowSetHash>();
  const sql = "SELECT rowid AS id, * FROM changed_rows WHERE rowid > ? ORDER BY rowid LIMIT 500";
  for (let rows, last = 0; (rows = db.all<ChangedRow>(sql, last)).length > 0; last = rows.at(-1)?.id ?? 0) {
    for (const row of rows) seals.getOrInsertComputed(row.name, read)[row.isAdded ? "add" : "remove"](row);
  }
  if (seals.size > 0) forgetChangedRows(db);
  return Object.fromEntries([...seals].map(([table, seal]) => [table, storeSeal(db, table, seal)]));
}

type ChangedRow = KeyedRow & { id: number; name: string; isAdded: number };

/** For a database that has no seals yet. */
export function sealAllRows(db: Database): SealHashes {
  return Object.fromEntries(
    Object.keys(SEALED_TABLES).flatMap((table) => {
      const seal = new RowSetHash();
      for (const row of sealedRowsOf(db, table)) seal.add(row);
      return seal.isEmpty ? [] : [[table, storeSeal(db, table, seal)]];
    }),
  );
}

export function sealedRowsOf(db: Database, table: string): Iterable<KeyedRow> {
  const { key, content, when } = sealedTable(table);
  return db.iterate(
    `SELECT ${key} AS key, ${content} AS content FROM ${table} WHERE ${when}`.replaceAll("$.", `${table}.`),
  );
}

/** `undefined` if what is stored is not what was signed. */
export function readSeal(db: Database, table: string, signed: SealHashes): RowSetHash | undefined {
  if (signed[table] === undefined) return new RowSetHash();
  const stored = db.value<Uint8Array>("SELECT seal FROM seals WHERE name = ?", table);
  return stored && sha256(stored) === signed[table] ? RowSetHash.fromBytes(stored) : undefined;
}

function storeSeal(db: Database, table: string, seal: RowSetHash): string {
  const bytes = seal.toBytes();
  db.run("INSERT INTO seals VALUES (?, ?) ON CONFLICT DO UPDATE SET seal = excluded.seal", table, bytes);
  return sha256(bytes);
}

export function readSealEnd(db: Database): SealEnd | undefined {
  const text = readMeta(db, "seal");
  return text === undefined ? undefined : parseOr(text, {} as SealEnd);
}

export function storeSealEnd(db: Database, end: SealEnd): void {
  writeMetaJson(db, "seal", end);
}

export function removeSeals(db: Database): void {
  db.run("DELETE FROM seals");
  removeMeta(db, "seal");
}

export function signedSealBytes(
  { did, tables, head, seq }: Pick<SealEnd, "did" | "tables" | "head" | "seq">,
): Uint8Array {
  return new TextEncoder().encode(
    `assay-seal:${did}:${hashOf(tables)}:${head?.id}:${head?.hash}:${head?.link}:${seq}`,
  );
}
