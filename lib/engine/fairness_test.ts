import assert from "node:assert/strict";
import { activityLabeler } from "@/lib/labelers/activity/labeler.ts";
import { countDue } from "@/lib/store/facts/due.ts";
import { recentRejected } from "@/lib/store/facts/rejected.ts";
import { bytesInUse } from "@/lib/store/sqlite/space.ts";
import { Rig } from "@/tests/support/engine.ts";
import { activeLabels } from "@/tests/support/labels.ts";
import {
  activity,
  activityUri,
  fullActivity,
  fullOrganization,
  fullProfile,
  identityMessage,
  newOrg,
  organization,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";

const [busy, other] = [1, 2].map(sampleDid);
const BOTH = { LABELERS: "org,activity" };
const activities = (count, value = fullActivity) =>
  Array.from(
    { length: count },
    (_, n) => activity(busy, `r${n}`, { ...value, startDate: `${1700 + n}` }, { live: false }),
  );

Deno.test("an event that throws is set aside with its reason, and the rest of its batch commits", async () => {
  using rig = await Rig.open(BOTH);
  const { keyOf } = activityLabeler.templates;
  activityLabeler.templates.keyOf = (record) =>
    record.title === "fatal" ? assert.fail("planted") : keyOf(record);
  const outcomes = await rig.ingest(
    newOrg(other),
    activity(busy, "a", { title: "fatal" }),
    activity(busy, "b", fullActivity),
  )
    .finally(() => activityLabeler.templates.keyOf = keyOf);
  await rig.send();
  assert.deepEqual(outcomes, ["stored", "stored", "rejected", "stored"]);
  assert.deepEqual(activeLabels(rig.history()), {
    [other]: "high-quality",
    [activityUri(busy, "b")]: "high-quality",
  });
  assert.deepEqual(recentRejected(rig.db, 9).map(({ did, reason }) => [did, reason]), [[
    busy,
    "An event failed: planted",
  ]]);
});

Deno.test("accounts take turns to be judged, and a new handle has nothing judged again", async () => {
  using rig = await Rig.open(BOTH);
  await rig.send(activities(100), activity(other, "x", fullActivity, { live: false }));
  assert.ok(rig.history().findIndex(({ uri }) => uri === activityUri(other, "x")) <= 1);
  await rig.ingest(identityMessage(busy, "active", "busy.test"));
  await rig.answerLookups();
  assert.equal(countDue(rig.db), 0);
});

Deno.test("one account's wave is held, and another's change passes meanwhile", async () => {
  using rig = await Rig.open(BOTH);
  await rig.send(activities(80), activity(other, "x", fullActivity));
  const junk = { ...fullActivity, title: "E2E test, do not use" };
  await rig.send(activities(80, junk), activity(other, "x", junk));
  const flagged = Object.entries(activeLabels(rig.history())).filter(([, tier]) => tier === "likely-test");
  assert.deepEqual(flagged.map(([uri]) => uri), [activityUri(other, "x")]);
});

Deno.test("a large record is stored once, however many receipts refer to it", async () => {
  using rig = await Rig.open();
  await rig.send(
    profile(busy, fullProfile),
    organization(busy, { ...fullOrganization, extra: "x".repeat(900_000) }),
  );
  const before = bytesInUse(rig.db);
  for (let edit = 0; edit < 50; edit++) {
    await rig.send(profile(busy, PROFILES[edit % 2 ? "high-quality" : "standard"]));
  }
  assert.equal(rig.receipts().length, 51);
  assert.ok(bytesInUse(rig.db) - before < 250_000, `${bytesInUse(rig.db) - before} bytes`);
});
