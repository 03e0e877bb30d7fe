/** The part of format 2 that stores each URL's text in one row. */
import type { Database } from "@/lib/store/sqlite/database.ts";
import { fingerprint } from "@/lib/store/sqlite/fingerprint.ts";

export function numberUrls(db: Database): void {
  db.exec(`
    DROP INDEX url_checks_by_due;
    DROP INDEX url_uses_by_url;
    ALTER TABLE url_checks RENAME TO format_1_url_checks;
    ALTER TABLE url_uses RENAME TO format_1_url_uses;
    CREATE TABLE url_checks (
      id INTEGER PRIMARY KEY,
      url TEXT NOT NULL UNIQUE,
      lane INTEGER NOT NULL, -- the fingerprint of its host
      state TEXT NOT NULL DEFAULT 'pending', -- pending, ok or failed
      detail TEXT,
      failures INTEGER NOT NULL DEFAULT 0,
      hard_failures INTEGER NOT NULL DEFAULT 0,
      failing_since INTEGER,
      checked_at INTEGER,
      due_at INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    CREATE TABLE url_uses (did TEXT NOT NULL, url_id INTEGER NOT NULL, PRIMARY KEY (did, url_id)) STRICT, WITHOUT ROWID;`);
  for (const url of db.column<string>("SELECT url FROM format_1_url_checks")) {
    db.run(
      `INSERT INTO url_checks SELECT NULL, url, ?, state, detail, failures, hard_failures, failing_since, checked_at, due_at
       FROM format_1_url_checks WHERE url = ?`,
      fingerprint(URL.parse(url)?.host ?? ""),
      url,
    );
  }
  db.exec(`
    INSERT INTO url_uses SELECT did, id FROM format_1_url_uses JOIN url_checks USING (url);
    DROP TABLE format_1_url_checks;
    DROP TABLE format_1_url_uses;
    CREATE INDEX url_checks_by_due ON url_checks (due_at, lane);
    CREATE INDEX url_uses_by_url ON url_uses (url_id);`);
}
