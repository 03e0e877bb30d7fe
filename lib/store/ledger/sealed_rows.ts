/**
 * Public answers also read rows that no receipt spells out, such as an account's status. Each commit adds the hashes
 * of those that it changed to a chain, whose end is signed together with the ledger's head.
 */
import { hash } from "node:crypto";
import { sha256 } from "@/lib/base/hash.ts";
import { parseOr } from "@/lib/base/json.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, removeMeta, writeMetaJson } from "@/lib/store/sqlite/meta.ts";
import type { LedgerHead } from "./ledger.ts";

interface SealedTable {
  /** SQL expressions, in which `$` stands for the row. */
  key: string;
  content: string;
  /** A row that fails this says nothing, and is not sealed. */
  when?: string;
  /** The key holds a record's words, which a purge must be able to erase. */
  isKeyPrivate?: boolean;
}

const NO_CONTENT = "-";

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
  url_uses: { key: "$.did || ' ' || $.url", content: "''", isKeyPrivate: true },
  url_checks: { key: "$.url", content: columns("state detail checked_at"), isKeyPrivate: true },
};

export interface SealedRow {
  table: string;
  key: string;
  /** `null` for a row that is gone. */
  content: string | null;
  /** For a row that was updated or deleted: its content before, or `NO_CONTENT`. */
  before?: string | null;
}

/** The hash of each row's content by its key, for each table. */
export type RowHashes = Record<string, Record<string, string | null>>;

export interface Seal {
  previous: string | null;
  rows: RowHashes;
  /** What the changed rows held before, so that sealing a row again does not hide that it had been tampered with. */
  before?: RowHashes;
}

/** The signed end of the chain. */
export interface SealEnd {
  did: string;
  hash: string | null;
  head: LedgerHead | null;
  seq: number;
  didKey: string;
  /** Of the head alone, for outsiders. */
  linkSignature: string | null;
  signature: string;
}

export function shortHash(text: string): string {
  return hash("sha256", text, "base64url").slice(0, 20);
}

export function sealedKey({ table, key }: Pick<SealedRow, "table" | "key">): string {
  return SEALED_TABLES[table]?.isKeyPrivate ? shortHash(key) : key;
}

/** Has this connection note every change to a sealed row, whichever statement makes it. */
export function watchSealedRows(db: Database): void {
  db.exec('CREATE TEMP TABLE IF NOT EXISTS changed_rows ("table" TEXT, key TEXT, content TEXT, before TEXT)');
  for (const [table, { key, content, when = "1" }] of Object.entries(SEALED_TABLES)) {
    const of = (row: string, sql: string): string => `(${sql.replaceAll("$.", `${row}.`)})`;
    const names = [...new Set([...content.matchAll(/\$\.(\w+)/g)].map(([, name]) => name))];
    const before = of("old", `iif(${when}, ${content}, '${NO_CONTENT}')`);
    const after = of("new", `iif(${when}, ${content}, NULL)`);
    const cells = names.map((name) => `$.${name}`).join();
    const trigger = (event: string, condition: string, row: string, values: string[]): void =>
      db.exec(
        `CREATE TEMP TRIGGER IF NOT EXISTS seal_${table}_${
          event.split(" ")[0]
        } AFTER ${event} ON ${table} WHEN ${condition}
               BEGIN INSERT INTO changed_rows VALUES ('${table}', ${of(row, key)}, ${values}); END`,
      );
    trigger("INSERT", of("new", when), "new", [after, "NULL"]);
    trigger("DELETE", "1", "old", ["NULL", before]);
    if (names.length > 0) {
      trigger(`UPDATE OF ${names}`, `${of("new", cells)} IS NOT ${of("old", cells)}`, "new", [after, before]);
    }
  }
}

/** In the order in which they were made. */
export function takeChangedRows(db: Database): SealedRow[] {
  const rows = db.all<SealedRow>("SELECT * FROM changed_rows ORDER BY rowid");
  if (rows.length > 0) db.run("DELETE FROM changed_rows");
  return rows;
}

export function* allSealedRows(db: Database): Generator<SealedRow> {
  for (const [table, { key, content, when = "1" }] of Object.entries(SEALED_TABLES)) {
    yield* db.iterate<SealedRow>(
      `SELECT '${table}' AS "table", ${key} AS key, ${content} AS content FROM ${table} WHERE ${when}`
        .replaceAll("$.", `${table}.`),
    );
  }
}

const ROWS_PER_SEAL = 5000;

/** Returns the chain's new end. */
export function appendSeals(
  db: Database,
  previous: string | null,
  changed: Iterable<SealedRow>,
): string | null {
  let [rows, before, count, end]: [RowHashes, RowHashes, number, string | null] = [{}, {}, 0, previous];
  const flush = (): void => {
    const body = JSON.stringify({ previous: end, rows, before } satisfies Seal);
    db.run("INSERT INTO seals (body) VALUES (?)", body);
    [rows, before, count, end] = [{}, {}, 0, sha256(body)];
  };
  for (const row of changed) {
    const [hashes, key] = [rows[row.table] ??= {}, sealedKey(row)];
    if (typeof row.before === "string" && !Object.hasOwn(hashes, key)) {
      (before[row.table] ??= {})[key] = row.before === NO_CONTENT ? null : shortHash(row.before);
    }
    hashes[key] = row.content === null ? null : shortHash(row.content);
    if (++count === ROWS_PER_SEAL) flush();
  }
  if (count > 0) flush();
  return end;
}

export function sealBodies(db: Database): Iterable<{ id: number; body: string }> {
  return db.iterate("SELECT id, body FROM seals ORDER BY id");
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
  { did, hash, head, seq }: Pick<SealEnd, "did" | "hash" | "head" | "seq">,
): Uint8Array {
  return new TextEncoder().encode(`assay-seal:${did}:${hash}:${head?.id}:${head?.hash}:${head?.link}:${seq}`);
}
