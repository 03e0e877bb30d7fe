import assert from "node:assert/strict";
import { HOUR, MINUTE } from "@/lib/base/clock.ts";
import { applyListing, takeBaseline } from "@/lib/engine/facts/apply_listing.ts";
import { applyClassifierResult } from "@/lib/engine/facts/apply_lookups.ts";
import { importDatabases } from "@/lib/operations/import/import.ts";
import { reset } from "@/lib/operations/recovery/reset.ts";
import { rejectionsOf } from "@/lib/store/decisions/rejections.ts";
import { dueClassifications } from "@/lib/store/facts/classifications.ts";
import { dueSyncs } from "@/lib/store/facts/sync_schedule.ts";
import { Rig } from "@/tests/support/engine.ts";
import { brief } from "@/tests/support/labels.ts";
import { writeLegacyLabels, writeLegacyTables } from "@/tests/support/legacy.ts";
import { tempFolder } from "@/tests/support/process.ts";
import {
  fullOrganization,
  fullProfile,
  newOrg,
  ORGANIZATION,
  organization,
  PROFILE,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";

const did = sampleDid(1);
const WITHOUT_TAP = { TAP_URL: undefined };

const listing = (profileValue) => ({
  complete: [PROFILE, ORGANIZATION],
  records: [[PROFILE, profileValue], [ORGANIZATION, fullOrganization]].map(([collection, value]) => (
    { kind: "record", did, collection, rkey: "self", rev: "", cid: null, value }
  )),
});

async function list(rig, result) {
  await rig.engine.write((context) => applyListing(context, takeBaseline(rig.db, did), result));
  await rig.advance(1000);
}

Deno.test("after a reset a label stands until its account is listed", async () => {
  for (
    const [result, history] of [
      [listing(fullProfile), ["high-quality"]],
      [{ complete: [PROFILE, ORGANIZATION], records: [] }, ["high-quality", "-high-quality"]],
      [{ error: "down" }, ["high-quality"]],
    ]
  ) {
    using folder = tempFolder();
    using rig = await Rig.open({}, folder.file("assay.db"));
    await rig.send(newOrg(did), profile(sampleDid(2), fullProfile));
    await reset(rig.db, rig.config);
    await rig.answerLookups();
    await rig.advance(HOUR);
    assert.deepEqual(brief(rig.history()), ["high-quality"]);
    assert.deepEqual(
      dueSyncs(rig.db, rig.now, 9).map(({ did }) => did).toSorted(),
      [did, sampleDid(2)].toSorted(),
    );
    await list(rig, result);
    assert.deepEqual(brief(rig.history()), history);
  }
});

Deno.test("an imported label is not replaced while its profile is still to be listed", async () => {
  using folder = tempFolder();
  await writeLegacyLabels(folder.file("labels.db"), [[1, did, "likely-test"]]);
  using rig = await Rig.open(WITHOUT_TAP);
  await importDatabases(rig.db, rig.config, { labels: folder.file("labels.db") });
  await list(rig, { error: "down" });
  await rig.send(organization(did, fullOrganization));
  assert.deepEqual(brief(rig.history()), ["likely-test"]);
  await list(rig, { ...listing(fullProfile), records: listing(fullProfile).records.slice(1) });
  assert.deepEqual(brief(rig.history()), ["likely-test", "-likely-test", "standard"]);
});

Deno.test("an imported classification keeps its label", async () => {
  using folder = tempFolder();
  const paths = { labels: folder.file("labels.db"), activity: folder.file("activity.db") };
  await writeLegacyLabels(paths.labels, [[1, did, "likely-test"]]);
  const key = { did, rkey: "self" };
  writeLegacyTables(paths.activity, {
    activities: [{
      ...key,
      uri: `at://${did}/${ORGANIZATION}/self`,
      hf_label: "spam or gibberish",
      hf_score: 0.97,
    }],
    profile_snapshots: [{ ...key, payload: JSON.stringify(fullProfile) }],
    organization_snapshots: [{ ...key, payload: JSON.stringify(fullOrganization) }],
  });
  using rig = await Rig.open({ HF_TOKEN: "unused" });
  await importDatabases(rig.db, rig.config, paths);
  await rig.send();
  assert.equal(rig.receipts().at(-1).verdict.signals[0].code, "classifier");
  assert.deepEqual(brief(rig.history()), ["likely-test"]);
});

Deno.test("a first label does not wait for a PDS that asks us to come back later", async () => {
  using rig = await Rig.open(WITHOUT_TAP);
  await rig.ingest(newOrg(did));
  await rig.answerLookups();
  await list(rig, { error: "HTTP 429", retryAt: rig.now + HOUR });
  assert.deepEqual(brief(rig.history()), ["high-quality"]);
});

Deno.test("a first listing that disagrees with an event is soon followed by a second", async () => {
  using rig = await Rig.open(WITHOUT_TAP);
  await rig.ingest(newOrg(did, "likely-test"));
  await rig.answerLookups();
  await list(rig, listing(PROFILES["high-quality"]));
  assert.deepEqual(dueSyncs(rig.db, rig.now + MINUTE, 9).map(({ did }) => did), [did]);
  await list(rig, listing(PROFILES["high-quality"]));
  assert.equal(brief(rig.history()).at(-1), "high-quality");
});

Deno.test("a rejection does not end while the classifier has yet to answer", async () => {
  using rig = await Rig.open({ HF_TOKEN: "unused", LABELER_RULE_BUDGETS: "likely-test:0" });
  const classify = async (label) => {
    await rig.engine.write((context) => {
      for (const textHash of dueClassifications(rig.db, rig.now, 9)) {
        applyClassifierResult(context, { textHash, label, score: 0.99 });
      }
    });
    await rig.send();
    return rejectionsOf(rig.db, { labeler: "org", subject: did }).length;
  };
  const edit = (words) =>
    rig.send(profile(did, { ...fullProfile, description: fullProfile.description + words }));
  await rig.send(newOrg(did));
  await classify("spam or gibberish");
  await rig.command({ type: "reject", all: true });
  await edit(" We also plant trees.");
  assert.equal(await classify("spam or gibberish"), 1);
  await edit(" We also clear weirs.");
  assert.equal(await classify("well-formed actor profile"), 0);
});
