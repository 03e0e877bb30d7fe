import assert from "node:assert/strict";
import { SECOND } from "@/lib/base/clock.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { openForReading } from "@/lib/store/open.ts";
import { releaseFreePages } from "@/lib/store/sqlite/space.ts";
import { Rig } from "@/tests/support/engine.ts";
import { tempFolder } from "@/tests/support/process.ts";
import { identityMessage, newOrg, sampleDid } from "@/tests/support/records.ts";
import { countSecrets, plantStrayCopies } from "@/tests/support/stray_copies.ts";

const [gone, kept] = [sampleDid(1), sampleDid(2)];

async function purgeIn(folder) {
  const rig = await Rig.open({}, folder.file("assay.db"));
  await rig.send(newOrg(gone), newOrg(kept));
  plantStrayCopies(rig.db, { secretOf: gone, keptOf: kept });
  await rig.ingest(identityMessage(gone, "deleted"));
  rig.db.emptyLog();
  assert.ok(countSecrets(rig.db.path) > 0, "secure_delete alone leaves copies");
  return rig;
}

Deno.test("the copies that rebalanced pages keep of deleted rows leave the file, and stay out", async () => {
  using folder = tempFolder();
  using rig = await purgeIn(folder);
  const { db } = rig;
  await rig.advance(2 * SECOND);
  assert.equal(countSecrets(db.path), 0);
  assert.equal(db.run("UPDATE rejected_events SET received_at = 1"), 6000);
  assert.equal(countSecrets(db.path), 0, "the cache has none to write back");
  assert.equal(db.value("PRAGMA integrity_check"), "ok");
  assert.equal((await audit(db)).problem, null);
});

Deno.test("a wipe is still owed after a restart, and waits for a reader", async () => {
  using folder = tempFolder();
  using rig = await purgeIn(folder);
  using reader = openForReading(rig.db.path);
  await rig.restart();
  reader.exec("BEGIN; SELECT count(*) FROM rejected_events");
  await rig.send(newOrg(sampleDid(3)));
  assert.ok(countSecrets(rig.db.path) > 0);
  reader.exec("COMMIT");
  await rig.advance(SECOND);
  assert.equal(countSecrets(rig.db.path), 0);
});

/** Pages in the middle of the file belong to `low`, and the stray copies lie beyond them. */
async function halfWiped(folder) {
  const rig = await Rig.open({}, folder.file("assay.db"));
  await rig.send(newOrg(gone), newOrg(kept));
  rig.db.run("INSERT INTO meta (key, value) VALUES ('low', hex(zeroblob(1000000)))");
  plantStrayCopies(rig.db, { secretOf: gone, keptOf: kept });
  await rig.ingest(identityMessage(gone, "deleted"));
  rig.elapsed += 2 * SECOND;
  for (let slice = 0; slice < 8; slice++) await rig.engine.judge();
  assert.ok(countSecrets(rig.db.path) > 0, "the pass has yet to reach them");
  return rig;
}

Deno.test("a page that moves to where the pass has already been is wiped all the same", async () => {
  using folder = tempFolder();
  using rig = await halfWiped(folder);
  await rig.engine.write(({ db }) => {
    db.run("DELETE FROM meta WHERE key = 'low'");
    releaseFreePages(db, 1000);
  });
  await rig.advance(0);
  assert.equal(countSecrets(rig.db.path), 0);
  assert.equal(rig.db.value("PRAGMA integrity_check"), "ok");
});

Deno.test("so is one that moves among more writes than a pass keeps track of", async () => {
  using folder = tempFolder();
  using rig = await halfWiped(folder);
  await rig.engine.write(({ db }) => {
    db.run("DELETE FROM meta WHERE key = 'low'");
    releaseFreePages(db, 1000);
    db.run("INSERT INTO meta (key, value) VALUES ('high', hex(zeroblob(9000000)))");
  });
  await rig.advance(0);
  await rig.advance(2 * SECOND);
  assert.equal(countSecrets(rig.db.path), 0);
});

Deno.test("and one that moves just before a spare moment", async () => {
  using folder = tempFolder();
  using rig = await halfWiped(folder);
  await rig.engine.write(({ db }) => {
    db.run("DELETE FROM meta WHERE key = 'low'");
    releaseFreePages(db, 1000);
    db.run("INSERT INTO meta (key, value) VALUES ('high', hex(zeroblob(4500000)))");
  });
  rig.elapsed += 2 * SECOND;
  await rig.engine.tidyLog();
  await rig.advance(0);
  assert.equal(countSecrets(rig.db.path), 0);
});
