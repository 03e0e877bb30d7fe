import { existsSync, readFileSync } from "node:fs";

/**
 * Sets aside events of two accounts, with the words "secret" and "kept". Thousands of organizations leave a stray
 * copy or two. Rows of mixed sizes in a shuffled order leave them sooner.
 */
export function plantStrayCopies(db, { secretOf, keptOf }) {
  db.run(
    `WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 6000)
     INSERT INTO rejected_events
     SELECT n * 1237 % 6007, 0, iif(n % 3, ?, ?), '', iif(n % 3, 'kept', 'secret') || n || hex(zeroblob(n * 31 % 97))
     FROM numbers`,
    keptOf,
    secretOf,
  );
}

export function countSecrets(databasePath) {
  const files = [databasePath, `${databasePath}-wal`].filter((path) => existsSync(path));
  return files.flatMap((path) => readFileSync(path, "latin1").match(/secret\d+/g) ?? []).length;
}
