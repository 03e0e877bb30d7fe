import type { Database } from "./database.ts";

export function readMeta(db: Database, key: string): string | undefined {
  return db.value<string>("SELECT value FROM meta WHERE key = ?", key);
}

/** Stores the value, and says whether it differs from the one before. */
export function writeMeta(db: Database, key: string, value: string): boolean {
  return db.run(
    `INSERT INTO meta (key, value) VALUES (?, ?)
     ON CONFLICT DO UPDATE SET value = excluded.value WHERE value <> excluded.value`,
    key,
    value,
  ) > 0;
}

export function readMetaJson<T>(db: Database, key: string): T | undefined {
  const text = readMeta(db, key);
  return text === undefined ? undefined : JSON.parse(text);
}

export function writeMetaJson(db: Database, key: string, value: unknown): void {
  writeMeta(db, key, JSON.stringify(value));
}

/** Removes the keys that match a GLOB pattern. */
export function removeMeta(db: Database, pattern: string): void {
  db.run("DELETE FROM meta WHERE key GLOB ?", pattern);
}
