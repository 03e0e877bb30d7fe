import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { migrate, MIGRATIONS, type MigrationStep } from "@/lib/store/migrations/migrations.ts";
import { Database } from "@/lib/store/sqlite/database.ts";

/** "ASSY" in the file header tells our databases from other programs'. */
const APPLICATION_ID = 0x41535359;

/**
 * The reader's is for the rows of a broad search. Deno's SQLite pools the caches of a process, and pages change hands
 * between threads, so a long backlog costs the memory of both and of the writer's once more.
 */
const CACHE_KB = { writer: 10_000, reader: 8000 };

/** Opens the database for writing, creating or upgrading it. A file that is refused is left untouched. */
export function openForWriting(path: string, migrations: readonly MigrationStep[] = MIGRATIONS): Database {
  return open(path, { readOnly: false }, (db) => {
    const format = checkFormat(db, migrations.length);
    // Retention can give space back only if this is set before the first table is made.
    if (format === 0) db.exec("PRAGMA auto_vacuum = INCREMENTAL");
    // secure_delete overwrites purged content, which would otherwise linger in free pages.
    db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON;
             PRAGMA foreign_keys = ON; PRAGMA cache_size = -${CACHE_KB.writer}; PRAGMA temp_store = MEMORY;
             PRAGMA wal_autocheckpoint = 12000; PRAGMA journal_size_limit = 67108864`);
    if (format === migrations.length) return;
    db.transaction(() => {
      for (const step of migrations.slice(format)) migrate(db, step);
      db.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${migrations.length}`);
    });
  });
}

export function requireDatabase(path: string): string {
  if (!existsSync(path)) {
    throw new UserError(`There is no database at ${path}. Check DB_PATH, or start the service first`);
  }
  return path;
}

/** A database of an older format is left as it is, and an upgraded copy is read instead. */
export function openForReading(path: string): Database {
  const db = openAsItIs(path);
  if (checkFormat(db, MIGRATIONS.length) === MIGRATIONS.length) return db;
  using older = db;
  const folder = Deno.makeTempDirSync();
  const removeCopy = (): void => Deno.removeSync(folder, { recursive: true });
  try {
    const copy = join(folder, "upgraded.db");
    // Deno allows VACUUM INTO only with every permission. An open read keeps the file and its log in step.
    older.snapshot(() => {
      older.value("SELECT count(*) FROM sqlite_schema");
      for (const ending of ["", "-wal"]) {
        const file = resolveLinks(path) + ending;
        if (!existsSync(file)) continue;
        Deno.copyFileSync(file, copy + ending);
        Deno.chmodSync(copy + ending, 0o600);
      }
    });
    return Object.assign(openForWriting(copy), { path, onClose: removeCopy });
  } catch (error) {
    removeCopy();
    throw error;
  }
}

/** Read-only, in whichever format it has. */
export function openAsItIs(path: string): Database {
  return open(requireDatabase(path), { readOnly: true }, (db) => {
    checkFormat(db, MIGRATIONS.length);
    db.exec(`PRAGMA cache_size = -${CACHE_KB.reader}`);
  });
}

/** Takes the right to be the only writer, or returns `undefined`. The lock ends with the process. */
export function tryLockDatabase(path: string): Disposable | undefined {
  let file: Deno.FsFile;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    file = Deno.openSync(`${resolveLinks(path)}.lock`, { create: true, write: true });
  } catch (error) {
    throw new UserError(`DB_PATH must be in a writable folder: ${describeError(error)}`);
  }
  if (file.tryLockSync(true)) return file;
  file.close();
  return undefined;
}

export function lockDatabase(path: string): Disposable {
  const lock = tryLockDatabase(path);
  if (!lock) throw new UserError(`Another Assay process is using ${path}. Stop it, or set another DB_PATH`);
  return lock;
}

function resolveLinks(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch {
    return path;
  }
}

function open(path: string, options: { readOnly: boolean }, prepare: (db: Database) => void): Database {
  let db: Database | undefined;
  try {
    db = new Database(path, options);
    prepare(db);
    return db;
  } catch (error) {
    db?.close();
    if (error instanceof UserError) throw error;
    throw new UserError(`Cannot open the database ${path} (DB_PATH): ${describeError(error)}`);
  }
}

function checkFormat(db: Database, newestKnown: number): number {
  const isEmpty = db.value<number>("SELECT count(*) FROM sqlite_schema") === 0;
  if (!isEmpty && db.value<number>("PRAGMA application_id") !== APPLICATION_ID) {
    throw new UserError(`${db.path} is another program's database. Point DB_PATH at a new file`);
  }
  const format = db.value<number>("PRAGMA user_version") ?? 0;
  if (format > newestKnown) {
    throw new UserError(
      `${db.path} has format ${format}, but this release knows formats up to ${newestKnown}. Run a newer Assay`,
    );
  }
  return format;
}
