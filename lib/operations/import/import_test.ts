import assert from "node:assert/strict";
import { audit } from "@/lib/operations/audit/audit.ts";
import { repoWith, Rig } from "@/tests/support/engine.ts";
import { activeLabels } from "@/tests/support/labels.ts";
import { writeLegacyLabels, writeLegacyTables } from "@/tests/support/legacy.ts";
import { tempFolder } from "@/tests/support/process.ts";
import { fullProfile, identityMessage, newOrg, ORGANIZATION, sampleDid } from "@/tests/support/records.ts";
import { importDatabases } from "./import.ts";

const [kept, deleted] = [1, 2].map(sampleDid);

Deno.test("labels that were imported while their labeler was off are negated like any others", async () => {
  using folder = tempFolder();
  const env = { LABELERS: "activity" };
  using rig = await Rig.open(env);
  const labels = folder.file("labels.db");
  await writeLegacyLabels(labels, [[1, deleted, "standard"], [
    2,
    `at://${kept}/${ORGANIZATION}/self`,
    "standard",
  ]]);
  await importDatabases(rig.db, rig.config, { labels });
  await rig.restart(env);
  rig.repoOf = (did) => did === deleted ? { status: "deleted" } : repoWith(newOrg(kept));
  await rig.send(identityMessage(deleted, "deleted"));
  assert.equal(activeLabels(rig.history())[deleted], undefined);

  await rig.restart();
  await rig.send(newOrg(kept));
  assert.deepEqual(activeLabels(rig.history()), { [kept]: "high-quality" });
  assert.equal((await audit(rig.db)).problem, null);
});

Deno.test("an imported profile with no organization is erased when its PDS no longer has it", async () => {
  using folder = tempFolder();
  using rig = await Rig.open();
  const paths = { labels: folder.file("labels.db"), activity: folder.file("log.db") };
  await writeLegacyLabels(paths.labels, []);
  writeLegacyTables(paths.activity, {
    activities: [{ id: 1 }],
    profile_snapshots: [{ did: kept, rkey: "self", payload: JSON.stringify(fullProfile) }],
  });
  await importDatabases(rig.db, rig.config, paths);
  await rig.restart();
  const words = () => rig.db.value("SELECT count(*) FROM record_values");
  assert.equal(words(), 1);
  rig.repoOf = () => repoWith([]);
  await rig.send();
  assert.equal(words(), 0);
});
