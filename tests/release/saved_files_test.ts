import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { positives } from "@/tests/support/labels.ts";
import { ROOT, runCli, tempFolder } from "@/tests/support/process.ts";
import { activityUri, postUri, PUBLIC_KEY } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { CAST, Stage } from "./story.ts";

const fixture = (suffix) => `${ROOT}tests/fixtures/format_1.${suffix}`;
const unpack = (suffix) => gunzipSync(Deno.readFileSync(fixture(suffix)));

Deno.test("verify accepts receipts of format 1, unless they were altered", async () => {
  using folder = tempFolder();
  async function verify(path) {
    const { code, stdout, stderr } = await runCli(["verify", path, "--key", PUBLIC_KEY, "--json"], {
      cwd: folder.path,
    });
    assert.ok(stdout, stderr);
    const { ok, subject, tier } = JSON.parse(stdout);
    return [code, ok, subject, tier];
  }
  assert.deepEqual(await verify(fixture("receipt.json")), [0, true, CAST.high, "high-quality"]);
  assert.deepEqual(await verify(fixture("pin_receipt.json")), [0, true, CAST.pinned, "standard"]);
  const altered = Deno.readTextFileSync(fixture("receipt.json")).replace("River", "Lake");
  assert.deepEqual((await verify(folder.file("altered.json", altered))).slice(0, 2), [1, false]);
});

Deno.test("audit reads a database of format 1, and leaves it as it is", async () => {
  await using stage = new Stage();
  const path = stage.folder.file("assay.db", unpack("db.gz"));
  const { code, output } = await stage.cli(["audit"]);
  assert.equal(code, 0, output);
  assert.ok(unpack("db.gz").equals(Deno.readFileSync(path)));
});

Deno.test("restore takes a backup of format 1, and the service carries on from it", async () => {
  await using stage = new Stage();
  const saved = JSON.parse(unpack("backup.json.gz").toString());
  stage.pds.records = new Map(saved.records.map((record) => [record.uri, record]));
  const restored = await stage.cli(["restore", stage.folder.file("backup.db", unpack("backup.db.gz"))]);
  assert.equal(restored.code, 0, restored.output);
  stage.handles.set(CAST.high, "high.sample");
  stage.pds.statuses.set(CAST.deactivated, "deactivated").set(CAST.deleted, "deleted");
  await stage.start();
  await until(async () => {
    const { queues } = await stage.json("/health/extended");
    return !(await stage.json("/health")).backfill.isRunning && queues.backfills + queues.dueSubjects === 0;
  }, "the records to be fetched again");

  const history = JSON.parse(JSON.stringify(await stage.history()));
  assert.deepEqual(history.slice(0, saved.labels.length), saved.labels);

  const tiers = positives(await stage.query({ limit: 250 }));
  const expected = {
    [CAST.high]: "high-quality",
    [CAST.standard]: "standard",
    [CAST.junk]: "likely-test",
    [CAST.unlisted]: "high-quality",
    [CAST.pinned]: "standard",
    [CAST.deactivated]: "high-quality",
    [CAST.withdrawn]: undefined,
    [CAST.deleted]: undefined,
    [activityUri(CAST.high, "river")]: "high-quality",
    [activityUri(CAST.high, "draft")]: "draft",
    [activityUri(CAST.junk, "junk")]: "likely-test",
    [activityUri(CAST.high, "gone")]: undefined,
    [activityUri(CAST.deleted, "orchard")]: undefined,
    [postUri(CAST.ann, "b")]: "repeat-claim-no-new-evidence",
  };
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((uri) => [uri, tiers[uri]])), expected);

  const listed = (await stage.recent()).map(({ did }) => did);
  const listedNames = Object.keys(CAST).filter((name) => listed.includes(CAST[name]));
  assert.deepEqual(listedNames, ["high", "standard", "junk", "pinned", "rejected", "quarantined"]);
  await until(async () => (await stage.json(`/api/subjects/${CAST.high}`)).handle === "high.sample");
  assert.equal((await stage.json(`/api/subjects/${CAST.pinned}`)).override.reason, "A real laboratory");
  assert.equal((await stage.admin("/api/admin/reports")).reports[0].reason, "We are real");
  assert.equal((await stage.json("/api/clusters/1")).posts, 4);
  const audit = await stage.cli(["audit"]);
  assert.equal(audit.code, 0, audit.output);
});
