import assert from "node:assert/strict";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { LEGACY_PROFILE } from "@/lib/labelers/org/profile.ts";
import { importDatabases } from "@/lib/operations/import/import.ts";
import { readReceiptRow } from "@/lib/store/ledger/read.ts";
import { isPublicReceipt } from "@/lib/web/api/visibility.ts";
import { Rig } from "@/tests/support/engine.ts";
import { writeLegacyLabels } from "@/tests/support/legacy.ts";
import { runCli, tempFolder } from "@/tests/support/process.ts";
import {
  activity,
  fullActivity,
  fullOrganization,
  fullProfile,
  identityMessage,
  newOrg,
  organization,
  PROFILE,
  profile,
  PROFILES,
  recordMessage,
  sampleDid,
} from "@/tests/support/records.ts";
import { audit } from "@/lib/operations/audit/audit.ts";

const [a, b, c, d] = [1, 2, 3, 4].map(sampleDid);

async function exceptionsOf({ db }) {
  const { problem, standing } = await audit(db);
  assert.equal(problem, null);
  const named = Object.entries(standing.exceptions).filter(([, { count }]) => count > 0);
  return {
    replaying: standing.replaying,
    ...Object.fromEntries(named.map(([name, { subjects }]) => [name, subjects])),
  };
}

async function underNextRules(work) {
  orgLabeler.ruleVersion++;
  await work().finally(() => orgLabeler.ruleVersion--);
}

Deno.test("a new rule version gives each standing label a receipt that replays, and issues nothing", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(a));
  const served = () => [rig.history(), rig.db.column("SELECT labeled_at FROM subjects")];
  const before = served();
  rig.now += 60_000;
  await underNextRules(async () => {
    assert.deepEqual(await exceptionsOf(rig), { replaying: 0, queued: [a] });
    await rig.restart();
    await rig.send();
    assert.deepEqual([await exceptionsOf(rig), served()], [{ replaying: 1 }, before]);
  });
});

Deno.test("a profile that is moved from the legacy collection, or deleted and created, has a public receipt", async () => {
  using rig = await Rig.open();
  await rig.send(recordMessage(a, LEGACY_PROFILE, fullProfile), organization(a, fullOrganization));
  for (const collection of [LEGACY_PROFILE, PROFILE]) {
    await rig.send(recordMessage(a, collection, null), profile(a, fullProfile));
    const { body } = readReceiptRow(rig.db, rig.db.value("SELECT receipt_id FROM subjects"));
    assert.ok(isPublicReceipt(rig.db, JSON.parse(body)));
    assert.deepEqual([await exceptionsOf(rig), rig.history().length], [{ replaying: 1 }, 1]);
  }
});

Deno.test("each standing label without such a receipt is named under its exception", async () => {
  using folder = tempFolder();
  using rig = await Rig.open({ LABELERS: "org,activity" });
  await writeLegacyLabels(folder.file("labels.db"), [[1, d, "standard"]]);
  await importDatabases(rig.db, rig.config, { labels: folder.file("labels.db") });
  await rig.send(newOrg(a), newOrg(b), newOrg(c), activity(a, "x", fullActivity));
  await rig.send(identityMessage(b, "deactivated"));
  await rig.restart({ LABELERS: "org,activity", LABELER_EMIT_MODE: "quarantine" });
  await rig.send(profile(c, PROFILES["standard"]));
  await underNextRules(async () => {
    const expected = { inactive: [b], imported: [d], held: [c] };
    await rig.restart({ LABELERS: "activity", LABELER_EMIT_MODE: "quarantine" });
    const { switchedOff, ...rest } = await exceptionsOf(rig);
    assert.deepEqual([switchedOff.sort(), rest], [[a, c].sort(), {
      replaying: 1,
      inactive: [b],
      imported: [d],
    }]);
    await rig.restart({ LABELERS: "org,activity", LABELER_EMIT_MODE: "quarantine" });
    await rig.send();
    assert.deepEqual(await exceptionsOf(rig), { replaying: 2, ...expected });
  });
});

Deno.test("audit confirms a local identity's key, and says when it has none to confirm", async () => {
  using folder = tempFolder();
  const env = { DB_PATH: folder.file("assay.db") };
  using rig = await Rig.open({ ...env, DID: undefined, SIGNING_KEY: undefined }, env.DB_PATH);
  await rig.send(newOrg(a), newOrg(b), identityMessage(b, "deactivated"));
  const run = async () => (await runCli(["audit"], { env, cwd: folder.path })).stdout;
  assert.match(await run(), new RegExp(`1 of 2\\n  1 inactive: ${b}\\n.*this installation's key`));
  Deno.removeSync(folder.file("local-identity.json"));
  assert.match(await run(), /No key was confirmed/);
});
