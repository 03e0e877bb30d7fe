import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { MINUTE } from "@/lib/base/clock.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { readStats } from "@/lib/store/decisions/listing.ts";
import { Rig } from "@/tests/support/engine.ts";
import { tempFolder } from "@/tests/support/process.ts";
import { identityMessage, newOrg, sampleDid } from "@/tests/support/records.ts";

Deno.test("the copies that rebalanced pages keep of deleted rows leave the file, even across a restart", async () => {
  using folder = tempFolder();
  using rig = await Rig.open({}, folder.file("assay.db"));
  const { db } = rig;
  const copies = () => readFileSync(db.path, "latin1").match(/secret\d+/g)?.length ?? 0;
  await rig.send(Array.from({ length: 30 }, (_, n) => newOrg(sampleDid(n))).flat());
  // Thousands of organizations leave a copy or two. Rows of mixed sizes in a shuffled order leave them sooner.
  db.exec(`CREATE TABLE words (id INTEGER PRIMARY KEY, word TEXT);
    WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 3000)
    INSERT INTO words SELECT n * 1237 % 3001, iif(n % 3, 'kept', 'secret') || n || hex(zeroblob(n * 31 % 97)) FROM numbers;
    DELETE FROM words WHERE word LIKE 'secret%'`);
  await rig.ingest(identityMessage(sampleDid(1), "deleted"));
  await rig.restart();
  await rig.advance(0);
  assert.ok(copies() > 0, "secure_delete alone leaves copies");
  await rig.advance(MINUTE);
  assert.deepEqual([copies(), readFileSync(`${db.path}-wal`).length], [0, 0]);

  assert.equal(db.value("SELECT count(*) FROM words"), 2000);
  await rig.send(identityMessage(sampleDid(2), "deleted"));
  assert.equal(readStats(db, orgLabeler, rig.now).total, 28, "the triggers still count");
  assert.equal((await audit(db)).problem, null, "and still seal");
});
