import { backup, DatabaseSync, type SQLInputValue, type StatementSync } from "node:sqlite";
import { noteProgress } from "@/lib/base/progress.ts";
import { unpack } from "./packed.ts";

export type SqlValue = SQLInputValue;

const BUSY_TIMEOUT = 5000;
const STORAGE_TROUBLE =
  /disk|locked|busy|readonly|out of memory|malformed database|unable to open|not a database/i;

/** A SQLite connection that keeps its prepared statements. */
export class Database {
  onClose: () => void = () => {};
  readonly #connection: DatabaseSync;
  readonly #statements = new Map<string, StatementSync>();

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
    return Number(this.#prepare(sql).run(...values).changes);
  }

  /** Runs an INSERT and returns the new row's id. */
  insert(sql: string, ...values: SqlValue[]): number {
    return Number(this.#prepare(sql).run(...values).lastInsertRowid);
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    return this.#prepare(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.#prepare(sql).all(...values) as Row[];
  }

  /** For more rows than should be in memory at once. */
  iterate<Row>(sql: string, ...values: SqlValue[]): Iterable<Row> {
    return this.#connection.prepare(sql).iterate(...values) as Iterable<Row>;
  }

  /** The first column of the first row; `undefined` if there is no row or it holds NULL. */
  value<T>(sql: string, ...values: SqlValue[]): T | undefined {
    return Object.values(this.get<Record<string, T | null>>(sql, ...values) ?? {})[0] ?? undefined;
  }

  /** The first column of every row. */
  column<T>(sql: string, ...values: SqlValue[]): T[] {
    return this.all<Record<string, T>>(sql, ...values).map((row) => Object.values(row)[0] as T);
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

  #prepare(sql: string): StatementSync {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, statement = this.#connection.prepare(sql));
    return statement;
  }
}
