import assert from "node:assert/strict";
import { DAY, HOUR } from "@/lib/base/clock.ts";
import { applyUrlResult } from "@/lib/engine/facts/apply_lookups.ts";
import { markAll } from "@/lib/engine/facts/marking.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { listSubjects, readStats } from "@/lib/store/decisions/listing.ts";
import { listWithheld } from "@/lib/store/decisions/withheld.ts";
import { recordRestore } from "@/lib/store/labels/restored.ts";
import { readVisibleReceipt } from "@/lib/web/api/visibility.ts";
import { Rig } from "@/tests/support/engine.ts";
import { activeLabels, brief } from "@/tests/support/labels.ts";
import {
  fullProfile,
  identityMessage,
  newOrg,
  organization,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";
import { previewRescore } from "./what_if.ts";

const did = sampleDid(1);
const many = (count) => Array.from({ length: count }, (_, n) => sampleDid(n));
const quarantined = (rig) => listWithheld(rig.db, { state: "quarantine" }, -1);
const tally = (rig) =>
  Object.fromEntries(
    Object.entries(Object.groupBy(Object.values(activeLabels(rig.history())), (t) => t)).map((
      [t, all],
    ) => [t, all.length]),
  );

Deno.test("detect-only keeps receipts and counts the subject, and emit then publishes what is current", async () => {
  using rig = await Rig.open({ LABELER_EMIT_MODE: "detect-only" });
  await rig.send(newOrg(did, "likely-test"), newOrg(sampleDid(2)));
  await rig.send(profile(did, PROFILES["standard"]), organization(sampleDid(2), null));
  assert.deepEqual(rig.receipts().map(({ status }) => status), ["detect-only", "detect-only", "detect-only"]);
  assert.deepEqual([rig.history(), readStats(rig.db, orgLabeler, rig.now).total], [[], 1]);
  assert.equal(listSubjects(rig.db, orgLabeler, { limit: 9, offset: 0 }).total, 0);
  await rig.restart({ LABELER_EMIT_MODE: "detect-only", ORG_EMIT_MODE: "emit" });
  await rig.send();
  assert.deepEqual(brief(rig.history()), ["standard"]);
});

Deno.test("quarantine keeps the published tier, never releases a stale verdict, and remembers a rejection", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(did));
  await rig.restart({ LABELER_EMIT_MODE: "quarantine" });
  await rig.send(profile(did, PROFILES["likely-test"]));
  const [{ id }] = quarantined(rig);
  assert.equal(
    listSubjects(rig.db, orgLabeler, { limit: 9, offset: 0 }).items[0].name,
    fullProfile.displayName,
  );

  await rig.ingest(profile(did, PROFILES["standard"]));
  await rig.command({ type: "release", ids: [id] });
  assert.deepEqual([brief(rig.history()), quarantined(rig).map(({ tier }) => tier)], [["high-quality"], [
    "standard",
  ]]);
  assert.equal((await rig.command({ type: "release", ids: [id] })).status, 404);

  await rig.command({ type: "reject" });
  await rig.restart();
  await rig.send(profile(did, { ...PROFILES["standard"], description: "We look after the river." }));
  assert.deepEqual([rig.history().length, quarantined(rig), rig.receipts().at(-1).status], [
    1,
    [],
    "rejected",
  ]);
  await rig.send(identityMessage(did, "deleted"));
  assert.deepEqual(activeLabels(rig.history()), {});
  assert.equal((await audit(rig.db)).problem, null);
});

Deno.test("a preview leaves out a verdict that detect-only holds already, until the mode changes", async () => {
  using rig = await Rig.open({ LABELER_EMIT_MODE: "detect-only" });
  await rig.send(newOrg(sampleDid(1)));
  const changed = (settings) =>
    previewRescore({ ...rig.engine.context, config: { ...rig.config, ...settings } }, rig.now).changed;
  assert.deepEqual([{}, { TEST_PDS_HOSTS: ["*.sample"] }, { LABELER_EMIT_MODE: "emit" }].map(changed), [
    0,
    1,
    1,
  ]);
});

Deno.test("a typo that would change many labels is quarantined whole, and mending it clears the quarantine", async () => {
  using rig = await Rig.open();
  await rig.send(many(300).flatMap((did) => newOrg(did)));
  const writes = rig.changes();
  const { moves } = previewRescore({
    ...rig.engine.context,
    config: { ...rig.config, TEST_PDS_HOSTS: ["*.sample"] },
  }, rig.now);
  assert.deepEqual(moves.map(({ from, to, count }) => [from, to, count]), [[
    "high-quality",
    "likely-test",
    300,
  ]]);
  assert.equal(rig.changes(), writes);

  await rig.restart({ TEST_PDS_HOSTS: "*.sample" });
  await rig.send();
  assert.deepEqual([tally(rig), quarantined(rig).length], [{ "high-quality": 300 }, 300]);
  await rig.restart();
  await rig.send();
  assert.deepEqual([rig.history().length, quarantined(rig).length], [300, 0]);

  await rig.restart({ TEST_PDS_HOSTS: "*.sample" });
  await rig.send();
  assert.deepEqual(await rig.command({ type: "release" }), { result: { released: 300 } });
  await rig.send();
  assert.deepEqual(tally(rig), { "likely-test": 300 });
  assert.equal((await audit(rig.db)).problem, null);
});

Deno.test("a rule change that touches fewer than 50 subjects is published", async () => {
  using rig = await Rig.open();
  await rig.send(many(49).flatMap((did) => newOrg(did)));
  await rig.restart({ TEST_PDS_HOSTS: "*.sample" });
  await rig.send();
  assert.deepEqual(tally(rig), { "likely-test": 49 });
});

Deno.test("live sites that die together trip the guard", async () => {
  using rig = await Rig.open();
  const modest = { ...fullProfile, avatar: undefined, banner: undefined };
  await rig.send(many(60).flatMap((did) => [...newOrg(did), profile(did, modest)]));
  for (const outcome of ["ok", "hard", "hard"]) {
    await rig.engine.write((context) =>
      applyUrlResult(context, { url: "https://alderwick.sample/", outcome, detail: "" })
    );
  }
  await rig.send();
  assert.deepEqual([tally(rig), quarantined(rig).length], [{ "high-quality": 60 }, 60]);
});

Deno.test("a budget diverts what is over it for one window, and a backfill spends none", async () => {
  using rig = await Rig.open({ LABELER_RULE_BUDGETS: "likely-test:2" });
  const dids = many(6);
  await rig.send(
    dids.flatMap((did) => newOrg(did)),
    [7, 8, 9].flatMap((n) => newOrg(sampleDid(n), "likely-test")),
  );
  await rig.send(dids.slice(1).map((did) => profile(did, PROFILES["likely-test"])));
  assert.deepEqual([tally(rig)["likely-test"], quarantined(rig).map(({ reason }) => reason)], [
    5,
    Array(3).fill("budget:likely-test"),
  ]);
  rig.now += DAY;
  await rig.send(profile(dids[0], PROFILES["likely-test"]));
  assert.equal(tally(rig)["likely-test"], 6);
});

Deno.test("pacing publishes at most five labels a second, and all of them", async () => {
  using rig = await Rig.open({ LABELER_PACING: "true" });
  await rig.send(many(30).flatMap((did) => newOrg(did)));
  for (let step = 0; step < 60; step++) {
    rig.now += 400;
    await rig.send(step === 30 ? many(10).map((did) => profile(did, PROFILES["standard"])) : []);
  }
  const times = rig.history().map(({ cts }) => Date.parse(cts));
  assert.equal(times.length, 50);
  assert.ok(times.slice(5).every((time, index) => time - times[index] >= 1000));
});

Deno.test("an override has its own receipt, outlasts edits and restarts, and ends on time", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(did, "likely-test"));
  const pin = {
    type: "pin",
    subject: did,
    tier: "standard",
    reason: "A real testing laboratory",
    expires: "2h",
  };
  for (
    const bad of [{ tier: "draft" }, { reason: " " }, { expires: "2001-01-01" }, { subject: sampleDid(2) }]
  ) {
    assert.ok((await rig.command({ ...pin, ...bad })).error);
  }
  await rig.command(pin);
  const { cause, ruleId, tier, verdict } = rig.receipts().at(-1);
  assert.deepEqual([cause, ruleId, tier, verdict.tier], ["override", "override", "standard", "likely-test"]);
  await rig.restart({ TRUSTED_PDS_BONUS: "1", LABELER_EMIT_MODE: "detect-only" });
  await rig.send(profile(did, fullProfile));
  assert.equal(activeLabels(rig.history())[did], "standard");
  rig.now += 2 * HOUR;
  await rig.send();
  assert.deepEqual([activeLabels(rig.history()), rig.receipts().at(-1).status], [{}, "detect-only"]);
  await rig.restart({ TRUSTED_PDS_BONUS: "1" });
  await rig.send();
  assert.equal(activeLabels(rig.history())[did], "high-quality");
  assert.equal((await audit(rig.db)).replayed, rig.receipts().length);
});

Deno.test("a rule change meets the guard even for subjects that were already queued", async () => {
  using rig = await Rig.open();
  await rig.send(many(60).flatMap((did) => newOrg(did)));
  await rig.ingest(many(60).map((did) => profile(did, { ...fullProfile, pronouns: "they" })));
  rig.elapsed += HOUR;
  assert.equal(rig.engine.overdueMs(), HOUR - 250);
  await rig.restart({ TEST_PDS_HOSTS: "*.sample" });
  await rig.send();
  assert.deepEqual([tally(rig), quarantined(rig).length], [{ "high-quality": 60 }, 60]);
});

Deno.test("after a restore, the published tier is stated afresh even while a change is withheld", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(did), newOrg(sampleDid(2)));
  await rig.restart({ LABELER_EMIT_MODE: "quarantine" });
  await rig.send(profile(did, PROFILES["likely-test"]));
  await rig.engine.write((context) => {
    recordRestore(rig.db, { at: rig.now, seq: 2 });
    markAll(context, orgLabeler, "restore");
  });
  await rig.send();
  const restated = ["-likely-test", "-standard", "high-quality"];
  assert.deepEqual([brief(rig.history().slice(2)), quarantined(rig).length], [[...restated, ...restated], 1]);
  assert.equal((await audit(rig.db)).problem, null);
});

Deno.test("a deleted record's words leave public view at once, and for good", async () => {
  using rig = await Rig.open();
  const names = () => listSubjects(rig.db, orgLabeler, { limit: 9, offset: 0 }).items.map(({ name }) => name);
  await rig.send(newOrg(did));
  await rig.restart({ LABELER_EMIT_MODE: "quarantine" });
  await rig.send(profile(did, null));
  assert.deepEqual(names(), [`${did.slice(8, 20)}…`]);
  await rig.send(profile(did, { ...fullProfile, description: "Rewritten without the address." }));
  assert.throws(() => readVisibleReceipt(rig.db, "1", {}), /no published receipt/);
  await rig.ingest(organization(did, null));
  assert.deepEqual(names(), []);
});
