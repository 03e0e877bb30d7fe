import assert from "node:assert/strict";
import { applyCheckResult, applyUrlResult } from "@/lib/engine/facts/apply_lookups.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { importDatabases } from "@/lib/operations/import/import.ts";
import { listSubjects } from "@/lib/store/decisions/listing.ts";
import { readWithheld } from "@/lib/store/decisions/withheld.ts";
import { dueChecks } from "@/lib/store/facts/checks.ts";
import { dueUrlChecks } from "@/lib/store/facts/url_checks.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";
import { repoWith, Rig } from "@/tests/support/engine.ts";
import { writeLegacyLabels, writeLegacyTables } from "@/tests/support/legacy.ts";
import { tempFolder } from "@/tests/support/process.ts";
import {
  activity,
  fullActivity,
  fullOrganization,
  fullProfile,
  identityMessage,
  newOrg,
  ORGANIZATION,
  organization,
  profile,
  sampleDid,
} from "@/tests/support/records.ts";
import { restoreBackup } from "./restore.ts";

const [did, other] = [1, 2].map(sampleDid);

/** Backs up between the two steps, and restores after them. */
async function restored(folder, before, since, settings = {}) {
  const [DB_PATH, backup] = [folder.file("assay.db"), folder.file("backup.db")];
  const env = { LABELERS: "org,activity", DB_PATH, ...settings };
  const rig = Object.assign(await Rig.open(env, DB_PATH), { env });
  await before(rig);
  await backUp(rig.db, backup);
  await since(rig);
  rig.db.close();
  await restoreBackup(backup, rig.config, { clock: rig.engine.context.clock });
  rig.db = openForWriting(DB_PATH);
  await rig.restart(env);
  return rig;
}

async function answerChecks(rig, value) {
  await rig.engine.write((context) => {
    for (const check of dueChecks(rig.db, Number.MAX_SAFE_INTEGER, -1)) {
      applyCheckResult(context, { ...check, value });
    }
  });
  await rig.send();
}

Deno.test("an organization that asked to be unlisted after the backup stays so while its PDS is down", async () => {
  using folder = tempFolder();
  using rig = await restored(
    folder,
    (rig) => rig.send(newOrg(did), newOrg(other)),
    (rig) => rig.send(organization(did, { ...fullOrganization, visibility: "unlisted" })),
  );
  const listed = () =>
    listSubjects(rig.db, orgLabeler, { limit: 9, offset: 0 }).items.map(({ subject }) => subject);
  const atStart = listed();
  await rig.send();
  assert.deepEqual([atStart, listed(), (await audit(rig.db)).problem], [[other], [other], null]);

  rig.repoOf = (did) => repoWith(newOrg(did));
  rig.now += 60_000;
  await rig.send();
  assert.equal(listed().length, 2);
});

Deno.test("a fetched description that was deleted after the backup does not come back", async () => {
  using folder = tempFolder();
  const description = { ...fullOrganization.location, uri: `at://${other}/pub.leaflet.document/a` };
  using rig = await restored(folder, async (rig) => {
    await rig.send(activity(did, "a", { ...fullActivity, description }));
    await answerChecks(rig, { text: "Quagga herds are counted each spring." });
  }, (rig) => answerChecks(rig, null));
  const kept = [rig.db.all("SELECT facts FROM receipt_inputs"), rig.db.all("SELECT answer FROM checks")];
  assert.deepEqual([JSON.stringify(kept).includes("Quagga"), (await audit(rig.db)).problem], [false, null]);
});

Deno.test("after a restore, every site and reference is asked about again", async () => {
  using folder = tempFolder();
  const due = ({ db, now }) => [dueUrlChecks(db, now, -1, []).length, dueChecks(db, now, -1).length];
  let all;
  using rig = await restored(folder, async (rig) => {
    await rig.send(newOrg(did));
    all = due(rig);
    await rig.engine.write((context) => {
      for (const url of dueUrlChecks(rig.db, rig.now, -1, [])) {
        applyUrlResult(context, { url, outcome: "ok", detail: "" });
      }
      for (const check of dueChecks(rig.db, rig.now, -1)) {
        applyCheckResult(context, { ...check, ...check.kind === "site" ? { method: "dns" } : { value: {} } });
      }
    });
  }, (rig) => assert.deepEqual(due(rig), [0, 0]));
  assert.deepEqual(due(rig), all);
});

Deno.test("a rejection outlives a restore to a time when the site was still up", async () => {
  using folder = tempFolder();
  const env = { ORG_HIGH_QUALITY_SCORE: "100", LABELER_RULE_BUDGETS: "standard:0" };
  async function checkSites(rig, ...outcomes) {
    for (const outcome of outcomes) {
      rig.now += 60_000;
      await rig.engine.write((context) => {
        for (const url of dueUrlChecks(rig.db, Number.MAX_SAFE_INTEGER, -1, [])) {
          applyUrlResult(context, { url, outcome, detail: "" });
        }
      });
      await rig.send();
    }
  }
  using rig = await restored(folder, async (rig) => {
    await rig.send(newOrg(did));
    await checkSites(rig, "ok");
  }, async (rig) => {
    await checkSites(rig, "hard", "hard", "hard");
    assert.deepEqual((await rig.command({ type: "reject" })).result, { rejected: 1 });
  }, env);
  rig.repoOf = () => repoWith(newOrg(did));
  await rig.send();
  await checkSites(rig, "hard");
  await rig.command({ type: "rescore", configHash: rig.engine.context.configHash });
  await checkSites(rig, "hard", "hard");
  assert.equal(readWithheld(rig.db, { labeler: "org", subject: did }).state, "rejected");
});

function tablesWith(word, { db }) {
  return ["subjects", "withheld", "record_values", "receipt_inputs", "rejected_events"].filter((table) =>
    JSON.stringify(db.all(`SELECT * FROM ${table}`)).includes(word)
  );
}

const DELETIONS = {
  "its record was deleted": (rig) => rig.send(organization(did, null)),
  "its record came and went": async (rig) => {
    await rig.send(newOrg(did));
    await rig.send(organization(did, null));
  },
  "its record was deleted and written anew": async (rig) => {
    await rig.send(organization(did, null));
    await rig.send(newOrg(did));
  },
  "its account was deleted and returned": async (rig) => {
    await rig.send(identityMessage(did, "deleted"));
    rig.repoOf = () => repoWith(newOrg(did));
    await rig.send(identityMessage(did, "active"));
  },
};

for (const [what, since] of Object.entries(DELETIONS)) {
  Deno.test(`an imported name does not come back with a backup if ${what}`, async () => {
    using folder = tempFolder();
    const paths = { labels: folder.file("labels.db"), activity: folder.file("activity.db") };
    await writeLegacyLabels(paths.labels, [[1, did, "standard"]]);
    writeLegacyTables(paths.activity, {
      activities: [{ uri: `at://${did}/${ORGANIZATION}/self`, title: "Quagga Trust" }],
    });
    using rig = await restored(folder, async (rig) => {
      await importDatabases(rig.db, rig.config, paths);
      await rig.restart(rig.env);
      assert.deepEqual(tablesWith("Quagga", rig), ["subjects"]);
    }, async (rig) => {
      await since(rig);
      assert.deepEqual(tablesWith("Quagga", rig), []);
    });
    assert.deepEqual([tablesWith("Quagga", rig), (await audit(rig.db)).problem], [[], null]);
  });

  Deno.test(`an event that was set aside does not come back with a backup if ${what}`, async () => {
    using folder = tempFolder();
    using rig = await restored(folder, async (rig) => {
      await rig.send(newOrg(other), organization(did, { name: "Quagga Trust" }, { rev: "" }));
      assert.deepEqual(tablesWith("Quagga", rig), ["rejected_events"]);
    }, async (rig) => {
      await since(rig);
      assert.deepEqual(tablesWith("Quagga", rig), []);
    });
    assert.deepEqual([tablesWith("Quagga", rig), (await audit(rig.db)).problem], [[], null]);
  });
}

Deno.test("deleted words do not come back with a backup whose ledger was still empty", async () => {
  using folder = tempFolder();
  using rig = await restored(
    folder,
    (rig) => rig.send(profile(did, { displayName: "Quagga Trust" })),
    (rig) => rig.send(profile(did, null), profile(did, fullProfile)),
  );
  assert.deepEqual([tablesWith("Quagga", rig), (await audit(rig.db)).problem], [[], null]);
});
