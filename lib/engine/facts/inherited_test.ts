import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { importDatabases } from "@/lib/operations/import/import.ts";
import { listSubjects } from "@/lib/store/decisions/listing.ts";
import { doubtAccount } from "@/lib/store/facts/sync_schedule.ts";
import { MIGRATIONS } from "@/lib/store/migrations/migrations.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { Database } from "@/lib/store/sqlite/database.ts";
import { CAST } from "@/tests/release/story.ts";
import { repoWith, Rig } from "@/tests/support/engine.ts";
import { writeLegacyLabels, writeLegacyTables } from "@/tests/support/legacy.ts";
import { ROOT, tempFolder } from "@/tests/support/process.ts";
import { fullOrganization, ORGANIZATION, organization, PROFILE, sampleDid } from "@/tests/support/records.ts";
import { countSecrets, plantStrayCopies } from "@/tests/support/stray_copies.ts";

const listed = ({ db }, search?) =>
  listSubjects(db, orgLabeler, { search, limit: 99, offset: 0 }).items.map(({ subject }) => subject);

Deno.test("what format 1 went on showing of unlisted and deleted records goes at the first start", async () => {
  using folder = tempFolder();
  const path = folder.file(
    "assay.db",
    gunzipSync(Deno.readFileSync(`${ROOT}tests/fixtures/format_1.backup.db.gz`)),
  );
  let name;
  {
    using db = new Database(path);
    const at = "WHERE did = ? AND collection = ?";
    // It froze a subject's row while a change was held,
    db.run(
      `UPDATE records SET value = json_set(value, '$.visibility', 'unlisted') ${at}`,
      CAST.quarantined,
      ORGANIZATION,
    );
    name = db.value("SELECT name FROM subjects WHERE subject = ?", CAST.rejected);
    db.run(`UPDATE records SET value = NULL ${at}`, CAST.rejected, PROFILE);
    db.run("UPDATE receipt_inputs SET withdrawn = 1 WHERE did = ?", CAST.rejected);
    db.run("UPDATE subjects SET hidden = 1 WHERE subject = ?", CAST.pinned);
    // and its reset forgot a deleted record but not the receipts. This one has yet to be listed again.
    for (const did of [CAST.standard, CAST.junk]) db.run(`DELETE FROM records ${at}`, did, PROFILE);
    db.run("UPDATE accounts SET sync_state = iif(did = ?, 'pending', 'ok')", CAST.junk);
  }
  using rig = await Rig.open({ LABELERS: "activity" }, path);
  const keepsInputs = (did) =>
    rig.db.value(
      "SELECT count(*) > 0 FROM receipt_inputs WHERE instr(unpacked(facts), ?)",
      `${did}/${PROFILE}`,
    );
  assert.deepEqual({
    unlisted: listed(rig).includes(CAST.quarantined),
    deletedName: listed(rig, name).includes(CAST.rejected),
    writtenAnew: listed(rig).includes(CAST.pinned),
    inputs: [CAST.standard, CAST.junk, CAST.high].map(keepsInputs),
    problem: (await audit(rig.db)).problem,
  }, { unlisted: false, deletedName: false, writtenAnew: true, inputs: [0, 1, 1], problem: null });

  await rig.restart();
  rig.repoOf = (did) =>
    did === CAST.junk ? repoWith([organization(did, fullOrganization)]) : { error: "down" };
  await rig.engine.write(({ db }) => doubtAccount(db, CAST.junk));
  await rig.send();
  assert.deepEqual([keepsInputs(CAST.junk), (await audit(rig.db)).problem], [0, null]);
});

Deno.test("an imported organization that is unlisted or deleted is not listed while its PDS is down", async () => {
  using folder = tempFolder();
  const dids = [1, 2, 3].map(sampleDid);
  const [shown, unlisted, deleted] = dids;
  const paths = { labels: folder.file("labels.db"), activity: folder.file("activity.db") };
  await writeLegacyLabels(paths.labels, dids.map((did, index) => [index + 1, did, "standard"]));
  writeLegacyTables(paths.activity, {
    activities: dids.map((did) => ({
      uri: `at://${did}/${ORGANIZATION}/self`,
      title: did === deleted ? "Quagga Trust" : "Old",
    })),
    organization_snapshots: [[shown, "public"], [unlisted, "unlisted"]].map(([did, visibility]) => (
      { did, payload: JSON.stringify({ ...fullOrganization, visibility }) }
    )),
    pending_organization_deletes: [{ did: deleted }],
  });
  using rig = await Rig.open();
  await importDatabases(rig.db, rig.config, paths);
  await rig.restart();
  const atStart = listed(rig);
  await rig.send();
  assert.deepEqual([listed(rig), atStart, (await audit(rig.db)).problem], [[shown], [shown], null]);
});

Deno.test("an imported name goes with a profile that is found missing, though the change of tier is held", async () => {
  using folder = tempFolder();
  const did = sampleDid(1);
  const paths = { labels: folder.file("labels.db"), activity: folder.file("activity.db") };
  await writeLegacyLabels(paths.labels, [[1, did, "high-quality"]]);
  writeLegacyTables(paths.activity, {
    activities: [{ uri: `at://${did}/${ORGANIZATION}/self`, title: "Quagga Trust" }],
  });
  using rig = await Rig.open({ LABELER_EMIT_MODE: "quarantine" });
  await importDatabases(rig.db, rig.config, paths);
  await rig.send();
  assert.deepEqual(listed(rig, "quagga"), [did]);
  rig.repoOf = () => repoWith([organization(did, fullOrganization)]);
  rig.now += 60_000;
  await rig.send();
  assert.deepEqual([listed(rig), listed(rig, "quagga"), (await audit(rig.db)).problem], [[did], [], null]);
});

Deno.test("the stray copies of what format 1 had purged leave the file at the first start", async () => {
  using folder = tempFolder();
  const path = folder.file("assay.db");
  {
    using db = openForWriting(path, MIGRATIONS.slice(0, 1));
    plantStrayCopies(db, { secretOf: sampleDid(1), keptOf: sampleDid(2) });
    db.run("DELETE FROM rejected_events WHERE did = ?", sampleDid(1));
  }
  assert.ok(countSecrets(path) > 0);
  using rig = await Rig.open({}, path);
  await rig.send();
  assert.equal(countSecrets(path), 0);
});

Deno.test("an imported verdict is still one after format 1's reset, which cleared its flag", async () => {
  using folder = tempFolder();
  // 0.1.0 imported five labels, judged those whose records it had, and was reset.
  const released = gunzipSync(Deno.readFileSync(`${ROOT}tests/fixtures/format_1.import_reset.db.gz`));
  using rig = await Rig.open({ LABELERS: "org,activity" }, folder.file("assay.db", released));
  await rig.send();
  const { problem, standing } = await audit(rig.db);
  assert.deepEqual([problem, standing?.exceptions.imported.count], [null, 2]);
});
