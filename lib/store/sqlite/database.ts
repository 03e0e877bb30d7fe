import { backup, DatabaseSync, type SQLInputValue, type StatementSync } from "node:sqlite";
import { noteProgress } from "@/lib/base/progress.ts";
import { unpack } from "./packed.ts";

export type SqlValue = SQLInputValue;

const BUSY_TIMEOUT = 5000;
const STORAGE_TROUBLE =
  /disk|locked|busy|readonly|out of memory|malformed database|unable to open|not a database/i;

interface Prepared {
  statement: StatementSync;
  /** Of its columns, once it has given a row. */
  names: string[];
}

/** A SQLite connection that keeps its prepared statements. */
export class Database {
  onClose: () => void = () => {};
  readonly #connection: DatabaseSync;
  readonly #statements = new Map<string, Prepared>();

  constructor(readonly path: string, options: { readOnly?: boolean } = {}) {
    this.#connection = new DatabaseSync(path, { readOnly: options.readOnly ?? false });
    this.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT}`);
    // The older Deno that a mirror may run on cannot define one, and a mirror stores nothing packed.
    this.#connection.function?.("unpacked", (stored) => typeof stored === "string" ? unpack(stored) : stored);
  }

  exec(sql: string): void {
    this.#connection.exec(sql);
  }

  /** Runs a statement and returns the number of rows it changed. */
  run(sql: string, ...values: SqlValue[]): number {
    return Number(this.#prepare(sql).statement.run(...values).changes);
  }

  /** Runs an INSERT and returns the new row's id. */
  insert(sql: string, ...values: SqlValue[]): number {
    return Number(this.#prepare(sql).statement.run(...values).lastInsertRowid);
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    const prepared = this.#prepare(sql);
    const cells = prepared.statement.get(...values);
    return cells && rowOf<Row>(prepared, cells);
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    const prepared = this.#prepare(sql);
    return prepared.statement.all(...values).map((cells) => rowOf<Row>(prepared, cells));
  }

  /** For more rows than should be in memory at once. */
  iterate<Row>(sql: string, ...values: SqlValue[]): Iterable<Row> {
    return this.#connection.prepare(sql).iterate(...values) as Iterable<Row>;
  }

  /** The first column of the first row; `undefined` if there is no row or it holds NULL. */
  value<T>(sql: string, ...values: SqlValue[]): T | undefined {
    const cells = this.#prepare(sql).statement.get(...values);
    return cells && (firstOf<T | null>(cells) ?? undefined);
  }

  /** The first column of every row. */
  column<T>(sql: string, ...values: SqlValue[]): T[] {
    return this.#prepare(sql).statement.all(...values).map(firstOf<T>);
  }

  /** Commits all of `work` or none of it. A nested call undoes only its own part when it throws. */
  transaction<T>(work: () => T): T {
    return this.inTransaction
      ? this.#atomically(work, "SAVEPOINT part", "RELEASE part", "ROLLBACK TO part; RELEASE part")
      : this.#atomically(work, "BEGIN IMMEDIATE", "COMMIT", "ROLLBACK");
  }

  /** Like `transaction`, for work that awaits. The caller must keep other writes out until it ends. */
  async transactionAsync<T>(work: () => Promise<T>): Promise<T> {
    this.run("BEGIN IMMEDIATE");
    try {
      const result = await work();
      this.run("COMMIT");
      return result;
    } finally {
      if (this.inTransaction) this.run("ROLLBACK");
    }
  }

  /** Runs several reads against one state of the database. */
  snapshot<T>(work: () => T): T {
    return this.inTransaction ? work() : this.#atomically(work, "BEGIN", "COMMIT", "ROLLBACK");
  }

  /** Copies every page in one step, which gives one consistent state. */
  async copyTo(path: string): Promise<void> {
    // Without an open read, each write by the service would start the copy over.
    this.exec("SAVEPOINT copying; SELECT count(*) FROM sqlite_schema");
    let total = 0;
    try {
      await backup(this.#connection, path, {
        rate: 4096,
        progress: ({ totalPages, remainingPages }) =>
          noteProgress("Copying pages", totalPages - remainingPages, total = totalPages),
      });
      if (total > 0) noteProgress("Copying pages", total, total);
    } finally {
      this.exec("RELEASE copying");
    }
  }

  /** Moves the write-ahead log into the file and empties it. Says false, at once, if a reader is in the way. */
  emptyLog(): boolean {
    this.exec("PRAGMA busy_timeout = 10");
    try {
      return this.value("PRAGMA wal_checkpoint(TRUNCATE)") === 0;
    } finally {
      this.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT}`);
    }
  }

  /** Whether an error from inside a transaction is the storage's fault, and not that of the work. */
  isStorageError(error: unknown): boolean {
    const { code, message = "" } = Object(error) as NodeJS.ErrnoException;
    return !this.inTransaction || (code === "ERR_SQLITE_ERROR" && STORAGE_TROUBLE.test(message));
  }

  get inTransaction(): boolean {
    return this.#connection.isTransaction;
  }

  close(): void {
    this.#connection.close();
    this.onClose();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #atomically<T>(work: () => T, begin: string, commit: string, rollback: string): T {
    this.run(begin);
    try {
      const result = work();
      this.run(commit);
      return result;
    } catch (error) {
      // SQLite ends the transaction by itself on some errors, such as a full disk.
      if (this.inTransaction) this.exec(rollback);
      throw error;
    }
  }

  #prepare(sql: string): Prepared {
    let prepared = this.#statements.get(sql);
    if (prepared) return prepared;
    this.#statements.set(sql, prepared = { statement: this.#connection.prepare(sql), names: [] });
    // Rows come twice as fast as arrays. The older Deno that a mirror may run on gives only objects.
    prepared.statement.setReturnArrays?.(true);
    return prepared;
  }
}

function rowOf<Row>(prepared: Prepared, cells: object): Row {
  if (!Array.isArray(cells)) return cells as Row;
  // A migration can add a column to what `*` stands for.
  if (prepared.names.length !== cells.length) {
    prepared.names = prepared.statement.columns().map(({ name }) => name);
  }
  const row: Record<string, unknown> = {};
  for (let at = 0; at < cells.length; at++) row[prepared.names[at] as string] = cells[at];
  return row as Row;
}

function firstOf<T>(cells: object): T {
  return (Array.isArray(cells) ? cells : Object.values(cells))[0];
}
