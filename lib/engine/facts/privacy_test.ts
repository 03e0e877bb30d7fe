import assert from "node:assert/strict";
import { audit } from "@/lib/operations/audit/audit.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { dueChecks } from "@/lib/store/facts/checks.ts";
import { areInputsPurged } from "@/lib/store/ledger/inputs.ts";
import { Rig } from "@/tests/support/engine.ts";
import {
  activity,
  activityUri,
  fullActivity,
  fullOrganization,
  identityMessage,
  sampleDid,
} from "@/tests/support/records.ts";
import { applyCheckResult, applyHandleResult } from "./apply_lookups.ts";

const [author, writer] = [1, 2].map(sampleDid);
const ENV = { LABELERS: "activity", URL_ENRICHMENT_ENABLED: "false" };
const KEY = { labeler: "activity", subject: activityUri(author, "a") };
const DOCUMENT = `at://${writer}/pub.leaflet.document/a`;
const TEXT = { text: `Quagga. ${fullActivity.description.value}` };

const describedBy = (uri) =>
  activity(author, "a", { ...fullActivity, description: { uri, cid: fullOrganization.location.cid } });

async function answer(rig, value, checks = dueChecks(rig.db, Number.MAX_SAFE_INTEGER, -1)) {
  await rig.engine.write((context) =>
    checks.forEach((check) => applyCheckResult(context, { ...check, value }))
  );
  await rig.send();
}

async function withText(uri = DOCUMENT) {
  const rig = await Rig.open(ENV);
  await rig.send(describedBy(uri));
  await answer(rig, TEXT);
  assert.ok(holdsText(rig));
  return rig;
}

const holdsText = ({ db }) =>
  JSON.stringify([db.all("SELECT facts FROM receipt_inputs"), db.all("SELECT * FROM checks")]).includes(
    "Quagga",
  );

async function assertErased(rig) {
  assert.deepEqual([holdsText(rig), (await audit(rig.db)).problem], [false, null]);
}

Deno.test("a text that was on its way when its account was deleted is not stored", async () => {
  using rig = await withText();
  const underWay = dueChecks(rig.db, Number.MAX_SAFE_INTEGER, -1);
  await rig.send(identityMessage(writer, "deleted"));
  await answer(rig, TEXT, underWay);
  await assertErased(rig);
});

Deno.test("a text that is no longer referred to does not outlive its account in older receipts", async () => {
  using rig = await withText();
  await rig.send(activity(author, "a", fullActivity));
  await rig.send(identityMessage(writer, "deleted"));
  await assertErased(rig);
});

Deno.test("a text stays with the standing receipt while its replacement is held, until it is deleted", async () => {
  using rig = await withText();
  await rig.restart({ ...ENV, LABELER_EMIT_MODE: "quarantine" });
  await rig.send(activity(author, "a", { ...fullActivity, title: "Test" }));
  assert.equal(areInputsPurged(rig.db, readSubject(rig.db, KEY).receiptId), false);
  await rig.send(identityMessage(writer, "deleted"));
  await assertErased(rig);
});

Deno.test("a text goes with the event that deletes its record", async () => {
  using rig = await withText(activityUri(writer, "b"));
  await rig.send(activity(writer, "b", fullActivity));
  await rig.send(activity(writer, "b", null));
  await assertErased(rig);
});

Deno.test("a text that goes and comes back while the change is held gives the label a receipt again", async () => {
  using rig = await withText();
  await rig.restart({ ...ENV, LABELER_EMIT_MODE: "quarantine", ACTIVITY_HIGH_QUALITY_SCORE: "95" });
  await rig.send();
  await answer(rig, null);
  await answer(rig, TEXT);
  const { receiptId, verdict } = readSubject(rig.db, KEY);
  assert.deepEqual(
    [verdict.tier, areInputsPurged(rig.db, receiptId), (await audit(rig.db)).problem],
    ["high-quality", false, null],
  );
});

Deno.test("a text goes with an account that only its handle named, or that had no other record here", async () => {
  using named = await withText(DOCUMENT.replace(writer, "writer.sample"));
  await named.send(activity(writer, "b", fullActivity));
  await named.engine.storePdsResults([{ did: writer, url: "https://pds.sample", handle: "writer.sample" }]);
  await named.engine.write((context) =>
    applyHandleResult(context, { did: writer, handle: "writer.sample", pointsAt: writer })
  );
  using stranger = await withText();
  for (const rig of [named, stranger]) {
    await rig.send({ ...identityMessage(writer, "deleted"), also: { onlyIfKnown: true } });
    await assertErased(rig);
  }
});
