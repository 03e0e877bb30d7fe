import assert from "node:assert/strict";
import { tempFolder } from "@/tests/support/process.ts";
import { countSecrets } from "@/tests/support/stray_copies.ts";
import { Database } from "./database.ts";
import { PageWiper } from "./page_wiper.ts";

/** Tables, indexes, long rows made of bytes that look like a page's header, and free pages. */
function fill(path, { pageSize = 4096, vacuum = "INCREMENTAL" } = {}) {
  const db = new Database(path);
  db.exec(`PRAGMA page_size = ${pageSize}; PRAGMA auto_vacuum = ${vacuum}; PRAGMA journal_mode = WAL;
    PRAGMA secure_delete = ON; PRAGMA synchronous = OFF;
    CREATE TABLE words (id INTEGER PRIMARY KEY, word TEXT, rest BLOB);
    CREATE INDEX words_by_word ON words (substr(id * 7919, -3), word);
    WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 9000)
    INSERT INTO words SELECT n * 1237 % 9001, iif(n % 3, 'kept', 'secret') || n || hex(zeroblob(n * 31 % 97)),
      iif(n % 200, NULL, unhex(replace(hex(zeroblob(20000)), '00', '0d0000000101ff'))) FROM numbers;
    DELETE FROM words WHERE word LIKE 'secret%'`);
  return db;
}

for (const pageSize of [512, 4096, 65_536]) {
  for (const vacuum of ["INCREMENTAL", "NONE"]) {
    Deno.test(`wiping pages of ${pageSize} bytes with auto_vacuum ${vacuum} changes no row`, () => {
      using folder = tempFolder();
      using wiper = new PageWiper(folder.file("words.db"), 0);
      using db = fill(wiper.path, { pageSize, vacuum });
      const rows = db.all("SELECT * FROM words");
      db.emptyLog();
      assert.ok(countSecrets(db.path) > 0);
      for (let page = 1; page !== null;) page = wiper.wipe(page);
      assert.equal(countSecrets(db.path), 0);
      using fresh = new Database(db.path);
      assert.equal(fresh.value("PRAGMA integrity_check"), "ok");
      assert.deepEqual(fresh.all("SELECT * FROM words"), rows);
    });
  }
}

Deno.test("nothing is wiped while the log holds a commit", () => {
  using folder = tempFolder();
  using wiper = new PageWiper(folder.file("words.db"));
  using _db = fill(wiper.path);
  assert.throws(() => wiper.wipe(1), /log is not empty/);
});
