import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { publicKeyOf } from "@/lib/protocol/labels/signer.ts";
import { assertSigned, brief, positives, subscribe } from "@/tests/support/labels.ts";
import { writeLegacyLabels, writeLegacyTables } from "@/tests/support/legacy.ts";
import { PdsDouble } from "@/tests/support/pds.ts";
import {
  activity,
  activityUri,
  fullActivity,
  fullOrganization,
  fullProfile,
  newOrg,
  ORGANIZATION,
  organization,
  profile,
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const [same, better, owed, unseen] = [1, 2, 3, 4].map(sampleDid);

async function orglabelerFiles({ folder }) {
  const [labels, log] = [folder.file("labels.db"), folder.file("activity-log.db")];
  const rows = await writeLegacyLabels(labels, [
    [1, same, "standard"],
    [2, same, "-standard"],
    [3, same, "high-quality"],
    [5, better, "likely-test"],
    [6, `at://${better}/${ORGANIZATION}/self`, "standard"],
    [7, owed, "standard"],
    [900, unseen, "high-quality"],
  ]);
  const snapshot = (did, value) => ({ did, rkey: "self", payload: JSON.stringify(value) });
  writeLegacyTables(log, {
    activities: [{
      id: 1,
      uri: `at://${same}/${ORGANIZATION}/self`,
      title: "Old",
      score: 100,
      labeled_at: "2026-02-03 04:05:06",
    }],
    profile_snapshots: [
      snapshot(same, { ...fullProfile, pronouns: null }),
      snapshot(better, { displayName: "Soil Testing Society" }),
    ],
    organization_snapshots: [snapshot(same, fullOrganization), snapshot(better, fullOrganization), {
      ...snapshot(unseen, 0),
      payload: "{",
    }],
    pending_organization_deletes: [{ did: owed, rkey: "self" }],
    actor_pds_cache: [{
      did: same,
      status: "ok",
      pds_host: "certified.one",
      checked_at: new Date().toISOString(),
    }],
    url_checks: [{
      normalized_url: "https://alderwick.sample/donate",
      status: "failed",
      expires_at: "2999-01-01 00:00:00",
    }],
  });
  return { labels, log, rows };
}

Deno.test("an unchanged orglabeler environment is imported at the first start", async () => {
  await using world = new World({ DB_PATH: undefined });
  // While the directory is down, the imported PDS stands.
  world.pdsOf = () => undefined;
  const { labels, log, rows } = await orglabelerFiles(world);
  const before = [labels, log].map((path) => Deno.readFileSync(path));
  Object.assign(world.env, { LABELS_DB_PATH: labels, ACTIVITY_DB_PATH: log });
  await world.start();
  await using resumed = await subscribe(world.url, 900);
  await world.settled();

  await resumed.reach(4);
  assert.deepEqual([resumed.seqs, resumed.errors], [[901, 902, 903, 904], []]);
  const history = await world.history();
  await assertSigned(history);
  assert.deepEqual(
    history.slice(0, 7).map((label) => ({ ...label, sig: new Uint8Array(label.sig.buf) })),
    rows,
  );
  assert.deepEqual(positives(await world.query()), {
    [same]: "high-quality",
    [better]: "standard",
    [unseen]: "high-quality",
  });
  const [item] = await world.recent(`q=${same}`);
  assert.deepEqual([item.score, item.validationNotes, item.labeledAt], [110, [], "2026-02-03T04:05:06.000Z"]);
  await until(() => /HOST=127\.0\.0\.1 keeps the whole service/.test(world.service.stderr));
  assert.ok(existsSync(world.folder.file("assay.db")));
  assert.deepEqual([labels, log].map((path) => Deno.readFileSync(path)), before);

  await world.send(profile(unseen, fullProfile));
  await world.restart();
  await world.settled();
  assert.equal((await world.history()).length, 11);
  assert.match((await world.cli(["audit"])).stdout, /^Passed.*\n.*7 imported/);
  await world.send(organization(unseen, null));
  assert.deepEqual(brief(await world.query({ uriPatterns: [unseen] })), ["-high-quality"]);
});

Deno.test("import has a dry run, can be repeated, and refuses a second identity", async () => {
  await using world = new World({ URL_ENRICHMENT_ENABLED: "true" });
  const { labels, log } = await orglabelerFiles(world);
  const run = (...args) => world.cli(["import", "--labels", ...args]);
  const dry = JSON.parse((await run(labels, "--activity", log, "--dry-run", "--json")).stdout);
  assert.deepEqual(
    new Set(dry.changes.map(({ subject, from, to }) => `${subject} ${from} ${to}`)),
    new Set([`${better} likely-test standard`, `${owed} standard null`]),
  );
  assert.equal(dry.unreadable.length, 1);
  assert.ok(!existsSync(world.env.DB_PATH));

  assert.match((await run(log)).stderr, /has no labels table/);
  assert.deepEqual(
    [...Deno.readDirSync(world.folder.path)].filter(({ name }) => name.startsWith("assay.db")),
    [],
  );
  assert.match(
    (await run(labels, "--activity", world.folder.file("x.txt", "x".repeat(200)))).stderr,
    /cannot be read as a SQLite/,
  );
  assert.match(
    (await run(labels, "--activity", log)).stdout,
    /^Imported 7 labels of \S+, 4 records and 1 owed/,
  );
  await writeLegacyLabels(labels, [[901, sampleDid(5), "standard"]]);
  assert.match(
    (await run(labels, "--activity", log)).stdout,
    /^Imported 1 labels of \S+, 0 records and 0 owed/,
  );

  await writeLegacyLabels(world.folder.file("other.db"), [[1, same, "draft"]], sampleDid("other"));
  const second = await run(world.folder.file("other.db"));
  assert.deepEqual([second.code, /takes two instances/.test(second.stderr)], [1, true]);
});

Deno.test("Hyperlabel's rows stay listed until their records arrive", async () => {
  await using world = new World({ LABELERS: "activity" });
  const uri = activityUri(same, "river_2025");
  await writeLegacyLabels(world.folder.file("labels.db"), [[1, uri, "draft"]]);
  writeLegacyTables(world.folder.file("log.db"), {
    activities: [{ id: 1, uri, title: "River", score: 30, test_signals: "[]" }],
  });
  await world.start({
    LABELS_DB_PATH: world.folder.file("labels.db"),
    ACTIVITY_DB_PATH: world.folder.file("log.db"),
  });
  await world.settled();
  assert.deepEqual((await world.recent()).map(({ title, tier, score }) => [title, tier, score]), [[
    "River",
    "draft",
    30,
  ]]);
  await world.send(activity(same, "river_2025", fullActivity));
  assert.deepEqual(brief(await world.history()), ["draft", "-draft", "high-quality"]);
});

Deno.test("after a key change old labels are served under the new key, otherwise unchanged", async () => {
  await using world = await World.start();
  await world.send(newOrg(same));
  const [{ sig: _old, ...before }] = await world.query();
  const SIGNING_KEY = "09".repeat(32);
  await world.restart({ SIGNING_KEY });
  const [{ sig: _new, ...after }] = await world.query({}, await publicKeyOf(SIGNING_KEY));
  assert.deepEqual([after, (await world.json("/health")).labelSeq], [before, 1]);
});

Deno.test("RESET_DB backs up, keeps the log, leaves no stale tier, and acts once", async () => {
  await using pds = new PdsDouble();
  await using world = await World.start({ ALLOW_PRIVATE_NETWORK: "true" });
  world.pdsOf = () => pds.url;
  await world.send(pds.write(newOrg(same)), newOrg(better));
  assert.match((await world.cli(["reset"])).stderr, /Another Assay process/);
  await world.restart({ RESET_DB: "true" });
  await world.reach({ [same]: "high-quality" });
  await world.restart({ RESET_DB: "true" });
  await until(() => /already acted/.test(world.service.stderr));
  assert.equal([...Deno.readDirSync(world.folder.file("backups"))].length, 1);
});
