import assert from "node:assert/strict";
import { DAY, HOUR, isoTime } from "@/lib/base/clock.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { reset } from "@/lib/operations/recovery/reset.ts";
import { restoreBackup } from "@/lib/operations/recovery/restore.ts";
import { listActions } from "@/lib/store/decisions/actions.ts";
import { APPEAL, listReports, readReport } from "@/lib/store/decisions/reports.ts";
import { listTestMarks } from "@/lib/store/decisions/test_marks.ts";
import { countWithheld, lastArrival } from "@/lib/store/decisions/withheld.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";
import { Rig } from "@/tests/support/engine.ts";
import { activeLabels, brief } from "@/tests/support/labels.ts";
import { tempFolder } from "@/tests/support/process.ts";
import {
  activity,
  activityUri,
  fullActivity,
  identityMessage,
  newOrg,
  ORGANIZATION,
  post,
  postUri,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";
import { readExpiry } from "./inputs.ts";
import { answerRequests, submitRequest } from "./requests.ts";

const [ann, ben, cat] = [1, 2, 3].map(sampleDid);
const labels = (rig) => activeLabels(rig.history());
const appeal = (reportedBy, subject = reportedBy, reason = "We are real") => ({
  type: "report",
  reportedBy,
  subject,
  reasonType: APPEAL,
  reason,
});
const open = (rig) =>
  listReports(rig.db, { state: "open" }, { limit: 99 }).map(({ id, kind }) => `${kind} ${id}`);

Deno.test("granting pins and resolves in one step, or does neither", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(ann, "likely-test"));
  await rig.command(appeal(ben, ann));
  await rig.command(appeal(ann));
  assert.deepEqual(open(rig), ["report 1", "appeal 2"], "a stranger's appeal does not use up the owner's");
  assert.equal((await rig.command(appeal(ann, `at://${ann}/${ORGANIZATION}/self`))).code, "AlreadyAppealed");

  assert.equal((await rig.command({ type: "grant", id: 2, reply: "x".repeat(2001) })).status, 400);
  assert.deepEqual([labels(rig), open(rig).length], [{ [ann]: "likely-test" }, 2]);

  await rig.command({ type: "grant", id: 2, reply: "Checked.\r\nThank you", by: cat });
  const { outcome, grantedTier, reply, resolvedBy } = readReport(rig.db, 2);
  assert.deepEqual([outcome, grantedTier, reply, resolvedBy], [
    "granted",
    "high-quality",
    "Checked.\nThank you",
    cat,
  ]);
  assert.deepEqual(labels(rig), { [ann]: "high-quality" });
  assert.ok(!JSON.stringify(rig.db.all("SELECT * FROM receipt_inputs")).includes("Thank you"));
  assert.match((await rig.command({ type: "decline", id: 2 })).error, /It has been granted/);
  assert.deepEqual(
    listActions(rig.db, {}, { limit: 9 }).map(({ actor, action, subjects }) => [actor, action, subjects]),
    [[cat, "grant", [ann]]],
  );
  assert.equal((await rig.command(appeal(ann))).result.id, 3);
});

Deno.test("a grant answers the label that was appealed, and never pins below what the record now earns", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(ann, "likely-test"), newOrg(ben, "standard"));
  await rig.send(profile(ben, { displayName: "Test Org" }));
  await rig.command(appeal(ann));
  await rig.command(appeal(ben));
  rig.now += HOUR;
  await rig.send(profile(ann, PROFILES.standard));
  await rig.restart({ LABELER_EMIT_MODE: "quarantine" });
  await rig.send(profile(ben, PROFILES["high-quality"]));
  assert.deepEqual(labels(rig), { [ann]: "standard", [ben]: "likely-test" });
  for (const id of [1, 2]) await rig.command({ type: "grant", id });
  assert.deepEqual(labels(rig), { [ann]: "standard", [ben]: "high-quality" });
});

Deno.test("what a labeler that is switched off has left is not said to be released, but can be rejected", async () => {
  using rig = await Rig.open({ LABELERS: "org,activity", LABELER_EMIT_MODE: "quarantine" });
  await rig.send(newOrg(ann), activity(ann, "held", fullActivity));
  await rig.restart({ LABELERS: "org", LABELER_EMIT_MODE: "quarantine" });
  const refusal = /activity labeler is not in LABELERS/;
  assert.match((await rig.command({ type: "release" })).error ?? "", refusal);
  assert.match((await rig.command({ type: "lift", subject: activityUri(ann, "held") })).error, refusal);
  assert.deepEqual((await rig.command({ type: "release", labeler: "org" })).result, { released: 1 });
  assert.deepEqual((await rig.command({ type: "reject" })).result, { rejected: 1 });
});

Deno.test("granting an appeal on a post withdraws its label, with a receipt that replays", async () => {
  using rig = await Rig.open({ LABELERS: "drift", LABELER_EMIT_MODE: "emit", LABELER_EMIT_CONFIRM: "true" });
  const [claim, uri] = ["the Eskerby reservoir dam has cracked after the storm", postUri(ann, "b")];
  await rig.send(post(ann, "a", `Reportedly ${claim}`), post(ann, "b", claim));
  const given = brief(rig.history());
  assert.ok(given.length > 0);
  await rig.command(appeal(ann, uri));
  await rig.command({ type: "grant", id: 1 });
  const taken = given.map((value) => `-${value}`);
  assert.deepEqual(brief(rig.history()).slice(given.length).sort(), taken.sort());
  assert.equal((await audit(rig.db)).problem, null);
  await rig.command({ type: "mark", accounts: [ann] });
  await rig.command({ type: "lift", subject: uri });
  assert.deepEqual(brief(rig.history()).slice(2 * given.length), given, "a test mark is not for posts");
});

Deno.test("a test mark covers present and future records, yields to a pin, and can be lifted", async () => {
  using rig = await Rig.open({ LABELERS: "org,activity" });
  const [kept, present, future] = [
    activityUri(ann, "kept"),
    activityUri(ann, "present"),
    activityUri(ben, "future"),
  ];
  await rig.send(newOrg(ann), activity(ann, "kept", fullActivity), activity(ann, "present", fullActivity));
  await rig.command({ type: "pin", subject: kept, tier: "standard", reason: "Checked" });
  assert.equal((await rig.command({ type: "mark", accounts: [ann, "nobody.example"] })).status, 404);
  assert.deepEqual(listTestMarks(rig.db), []);

  const { result } = await rig.command({ type: "mark", accounts: [ann, ben, ann], reason: "Our own" });
  assert.deepEqual(result, { marked: 2, subjects: 2, pinned: 1 });
  await rig.send(activity(ben, "future", fullActivity));
  const all = (tier) => ({ [ann]: tier, [kept]: "standard", [present]: tier, [future]: tier });
  assert.deepEqual([labels(rig), (await audit(rig.db)).problem], [all("likely-test"), null]);
  assert.match((await rig.command({ type: "lift", subject: future })).error, /lift that mark/);

  await rig.command({ type: "unmark", accounts: [ann, ben] });
  assert.deepEqual(labels(rig), all("high-quality"));
  rig.db.run("INSERT INTO test_marks VALUES (?, '', 0)", cat);
  assert.match((await audit(rig.db)).problem, /test_marks/);
});

Deno.test("test marks survive a reset, and a restore keeps those made or lifted since its backup", async () => {
  using folder = tempFolder();
  const env = { DB_PATH: folder.file("assay.db") };
  let config;
  {
    using rig = await Rig.open(env, env.DB_PATH);
    await rig.send(newOrg(ann), newOrg(ben));
    await rig.command({ type: "mark", accounts: [ann] });
    await backUp(rig.db, folder.file("backup.db"));
    await rig.command({ type: "unmark", accounts: [ann] });
    await rig.command({ type: "mark", accounts: [ben] });
    await reset(rig.db, config = rig.config);
    await rig.restart(env);
    await rig.send();
    assert.deepEqual(labels(rig), { [ann]: "high-quality", [ben]: "likely-test" });
  }
  await restoreBackup(folder.file("backup.db"), config);
  using rig = await Rig.open(env, env.DB_PATH);
  assert.deepEqual(listTestMarks(rig.db).map(({ did }) => did), [ben]);
});

Deno.test("a muted reporter's reports are kept out of the queue until the mute ends", async () => {
  using rig = await Rig.open();
  await rig.command({ type: "mute", account: ben });
  assert.equal((await rig.command(appeal(ben, ann))).result.id, 1);
  assert.deepEqual(open(rig), []);
  await rig.command({ type: "unmute", account: ben });
  assert.deepEqual(open(rig), ["report 1"]);
});

Deno.test("a deleted account's words go with it, even if it had no record, and so do those written later", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(ann), newOrg(cat));
  for (
    const command of [
      appeal(ann, ann, "quince appeal"),
      { type: "grant", id: 1, reply: "quince reply", reason: "quince reason" },
      { type: "pin", subject: ann, tier: "standard", reason: "quince pin" },
      { type: "mark", accounts: [ann], reason: "quince mark" },
      appeal(ben, cat, "quince report"),
      { type: "resolve", id: 2, resolution: "quince note", by: ben, byHandle: "quince.example" },
      appeal(cat, ann, "quince again"),
      appeal(ann, ann, "quince once more"),
    ]
  ) assert.ok((await rig.command(command)).result);
  // A command line that gave up waiting never collects its answer.
  submitRequest(rig.db, { type: "pin", subject: ann, tier: "standard", reason: "quince, from the shell" });
  await rig.engine.write(answerRequests);
  const holding = () =>
    rig.db.column("SELECT name FROM pragma_table_list WHERE type = 'table' AND schema = 'main'")
      .filter((table) => JSON.stringify(rig.db.all(`SELECT * FROM ${table}`)).includes("quince"));
  assert.ok(holding().length >= 5);
  await rig.send(
    [ann, ben].map((did) => ({ ...identityMessage(did, "deleted"), also: { onlyIfKnown: true } })),
  );
  assert.deepEqual(holding(), []);
  assert.deepEqual(open(rig), ["report 3"], "its own appeal has nobody left to answer");
  assert.ok((await rig.command({ type: "decline", id: 3, reply: "quince, too late" })).result);
  assert.deepEqual(holding(), []);
});

Deno.test("releasing all that was shown leaves what came later, even under an older id", async () => {
  using rig = await Rig.open({
    LABELERS: "org,activity",
    ORG_EMIT_MODE: "quarantine",
    ACTIVITY_EMIT_MODE: "detect-only",
  });
  await rig.send(activity(cat, "early", fullActivity));
  await rig.send(newOrg(ann, "likely-test"), newOrg(ben));
  const upTo = lastArrival(rig.db);
  await rig.restart({ LABELERS: "org,activity", LABELER_EMIT_MODE: "quarantine" });
  await rig.send(
    newOrg(cat, "likely-test"),
    profile(ann, { ...PROFILES["likely-test"], displayName: "Test Org 127" }),
  );
  assert.equal(countWithheld(rig.db, { state: "quarantine" }), 4);

  assert.match(
    (await rig.command({ type: "release", ruleId: "likely" })).error,
    /must be one of likely-test, /,
  );
  assert.deepEqual((await rig.command({ type: "release", ruleId: "Likely_Test", upTo })).result, {
    released: 1,
  });
  assert.deepEqual((await rig.command({ type: "release", upTo })).result, { released: 1 });
  assert.deepEqual(labels(rig), { [ann]: "likely-test", [ben]: "high-quality" });
});

Deno.test("an expiry is a date or a span in words, and anything else is named", () => {
  const spans = {
    "30 days": 30 * DAY,
    "30d": 30 * DAY,
    " In 2 Weeks ": 14 * DAY,
    "1.5h": 1.5 * HOUR,
    "90m": 1.5 * HOUR,
    "1970-01-02": DAY,
  };
  for (const [text, time] of Object.entries(spans)) assert.equal(readExpiry(text, 0), isoTime(time));
  for (const text of ["soon", "30", "3 fortnights", "999999 years"]) {
    assert.throws(() => readExpiry(text, 0), /neither a date/);
  }
  assert.throws(() => readExpiry("0d", 0), /not in the future/);
});
