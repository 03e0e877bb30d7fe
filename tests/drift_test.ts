import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { JetstreamServer } from "@/demo/jetstream_server.ts";
import { DAY, HOUR } from "@/lib/base/clock.ts";
import { RULE_IDS } from "@/lib/drift/settings/table.ts";
import { Database } from "@/lib/store/sqlite/database.ts";
import { brief } from "@/tests/support/labels.ts";
import { writeLegacyTables } from "@/tests/support/legacy.ts";
import { identityMessage, newOrg, post, postUri, recordMessage, sampleDid } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const [ann, ben, cy] = [1, 2, 3].map(sampleDid);
const CLAIM = "the Eskerby reservoir dam has cracked after the storm";
const token = "admin-secret";

function driftWorld(env = {}) {
  const jetstream = new JetstreamServer();
  const world = new World({
    LABELERS: "drift",
    TAP_URL: undefined,
    JETSTREAM_WS: jetstream.url,
    ADMIN_API_TOKEN: token,
    ...env,
  });
  const counts = async () => (await world.json("/health/extended")).events;
  async function send(...messages) {
    const before = (await counts()).received;
    for (const message of messages) jetstream.send(message);
    await until(async () => (await counts()).received >= before + messages.length);
    await world.settled();
  }
  return {
    world,
    jetstream,
    counts,
    send,
    [Symbol.asyncDispose]: () => Promise.all([world, jetstream].map((p) => p[Symbol.asyncDispose]())),
  };
}

Deno.test("each drift rule gives a receipt, and once confirmed a signed label that expires", async () => {
  await using drift = driftWorld({
    LABELER_EMIT_MODE: "emit",
    RECHECK_INTERVAL: "1",
    DRIFT_PUBLISH_RULES: RULE_IDS.join(),
  });
  const { world, send } = drift;
  await world.start();
  await send(
    post(ann, "a", `Reportedly ${CLAIM}`),
    post(ann, "b", `Definitely ${CLAIM}`),
    recordMessage(ben, "app.bsky.feed.post", {
      text: 'The mayor said "the harbour bridge is closed for repairs" last night',
      embed: {
        external: { uri: "https://news.example/a", title: 'Mayor: "the harbour bridge is closed for good"' },
      },
    }, { rkey: "c" }),
    post(cy, "d", "The Corvale granary burned down on 2026-03-20"),
    post(cy, "e", "lol"),
  );
  const { decisions } = (await world.call("/recent-decisions", { token })).body;
  assert.deepEqual([decisions.map(({ status }) => status), await world.query()], [
    Array(3).fill("detect-only"),
    [],
  ]);

  await world.restart({ LABELER_EMIT_CONFIRM: "true" });
  await world.settled();
  const labels = await world.query();
  assert.deepEqual(labels.map(({ uri, val }) => `${uri.at(-1)} ${val}`).sort(), [
    "b assertiveness-increase-possible",
    "b provenance-laundering-possible",
    "b repeat-claim-no-new-evidence",
    "c quote-mismatch",
    "d time-inconsistency",
  ]);
  assert.ok(labels.every(({ exp }) => Math.abs(Date.parse(exp) - Date.now() - 30 * DAY) < HOUR));
  assert.equal((await world.json(`/labels/${postUri(ben, "c")}`)).labels[0].label, "quote-mismatch");
  assert.deepEqual(await world.recent(), []);

  // The second post was judged against the first, so deleting the first takes its labels away.
  await send(post(ann, "a", null), post(ben, "c", null));
  await until(async () => (await world.history()).length === 9);
  assert.ok(
    brief(await world.query({ uriPatterns: [postUri(ann, "b"), postUri(ben, "c")] })).every((value) =>
      value[0] === "-"
    ),
  );
  assert.equal((await world.cli(["audit"])).code, 0);
});

Deno.test("drift counts every event, shows no account in public, and exports Labelwatch's file", async () => {
  await using drift = driftWorld({
    LABELERS: "org,drift",
    ENABLE_FACTS_EXPORT: "true",
    FACTS_EXPORT_INTERVAL: "1",
  });
  const { world, jetstream, counts, send } = drift;
  await world.start({ TAP_URL: world.tap.url });
  await world.send(newOrg(sampleDid(9)));
  const repost = recordMessage(sampleDid(4), "app.bsky.feed.repost", { subject: { uri: postUri(ann, "a") } });
  await send(
    post(ann, "a", CLAIM),
    post(ben, "a", `${CLAIM}!`),
    repost,
    post(ben, "b", "ok"),
    identityMessage(ann, "active", "ann.test"),
  );
  assert.deepEqual((await world.json("/api/clusters")).clusters, []);
  jetstream.sendRaw("{");
  await until(async () => (await counts()).rejected === 1);
  await send(post(cy, "a", CLAIM.toUpperCase()));
  assert.deepEqual(await counts(), { received: 7, stored: 5, filtered: 1, rejected: 1 });

  const [cluster] = (await world.json("/api/clusters")).clusters;
  assert.deepEqual([cluster.posts, cluster.reposts, cluster.authors, cluster.sample], [
    3,
    1,
    3,
    CLAIM.toUpperCase(),
  ]);
  for (const path of ["/api/clusters", `/api/clusters/${cluster.id}`, `/clusters/${cluster.id}`]) {
    assert.doesNotMatch(await world.text(path), new RegExp([ann, ben, cy].join("|")));
  }
  assert.equal((await world.call("/strain/top")).status, 401);
  assert.equal((await world.call("/strain/top?limit=2", { token })).body.length, 2);

  writeLegacyTables(world.folder.file("lw.db"), {
    label_events: [ann, ben, null].map((target_did) => ({ target_did, ts: new Date().toISOString() })),
  });
  const seeded = await world.cli(["drift", "seed", "--labelwatch-db", "lw.db", "--json"]);
  assert.deepEqual(JSON.parse(seeded.stdout), { total: 2, inserted: 1, upgraded: 1, skipped: 0 });
  await send(identityMessage(cy, "deleted"));
  assert.equal((await world.json(`/api/clusters/${cluster.id}`)).sample, null);

  const exported = await until(() => {
    if (!existsSync(world.folder.file("facts.sqlite"))) return undefined;
    using facts = new Database(world.folder.file("facts.sqlite"), { readOnly: true });
    const rows = (sql) => facts.all(sql).map((row) => Object.values(row));
    const actors = rows(
      "SELECT did, handle, pds_host, identity_source FROM actor_identity_facts WHERE resolver_status = 'ok' ORDER BY handle",
    );
    const posts = rows("SELECT post_uri FROM uri_fingerprint ORDER BY rowid_src").flat();
    const totals = rows(
      "SELECT sum(event_count), sum(unique_authors), (SELECT total_claims FROM fingerprint_bounds) FROM fingerprint_hourly",
    );
    return actors.length === 2 && posts.length === 2 && { actors, posts, totals };
  });
  assert.deepEqual(exported, {
    actors: [[ben, null, "pds.sample", "labelwatch_seed"], [ann, "ann.test", "pds.sample", "both"]],
    posts: [postUri(ann, "a"), postUri(ben, "a")],
    totals: [[2, 2, 2]],
  });
  assert.match(
    (await world.cli(["drift", "summary"])).stdout,
    /^Received 8 = 6 stored \+ 1 filtered \+ 1 rejected/,
  );
});

Deno.test("the disk brake pauses Jetstream without losing anything, and a wrong manifest stops the start", async () => {
  await using drift = driftWorld();
  const { world, jetstream, counts } = drift;
  await world.start({ DISK_CRITICAL_THRESHOLD: "0" });
  jetstream.send(post(ann, "a", CLAIM));
  await until(async () => (await world.json("/health/extended")).disk.emergency_brake);
  assert.deepEqual([(await world.call("/health/preflight")).status, (await counts()).received], [503, 0]);
  await world.restart();
  await until(async () => (await counts()).stored === 1);
  await world.stop();
  assert.match(
    (await world.spawn({ DRIFT_MANIFEST: world.folder.file("m.json", "{}") }).exited).stderr,
    /^DRIFT_MANIFEST/m,
  );
});

Deno.test("drift replay judges a saved stream as of its own time", async () => {
  await using world = new World();
  const lines = [post(ann, "a", CLAIM), post(ann, "b", CLAIM), post(ben, "a", CLAIM)].map((
    { record: { did, action, ...commit } },
    n,
  ) =>
    JSON.stringify({
      did,
      time_us: 1.7e15 + [0, 1, 40 * 86_400][n] * 1e6,
      kind: "commit",
      commit: { ...commit, operation: action },
    })
  );
  const { code, stdout, stderr } = await world.cli(["drift", "replay", "-", "--json"], {
    input: `${lines.join("\n")}\n{`,
  });
  assert.deepEqual([code, JSON.parse(stdout).findings], [1, [{
    subject: postUri(ann, "b"),
    rules: ["repeat_claim_no_new_evidence"],
    cluster: 1,
  }]]);
  assert.match(stderr, /line 4/);
  const { gated, lagSeconds } = JSON.parse(stdout).platformHealth;
  assert.deepEqual([gated, lagSeconds], [false, 0]);
});

Deno.test("a kept archive opens on its own clock, in the commands and on the dashboard", async () => {
  await using drift = driftWorld();
  const { world, jetstream } = drift;
  const rows = ["ann", "ben", "cy", "ann"].map((author, n) =>
    `${author},2019-05-0${n + 1} 10:00,${n ? "" : "Reportedly "}${CLAIM}`
  );
  world.folder.file("posts.csv", ["author,time,text", ...rows.reverse()].join("\n"));
  const { findings } = JSON.parse(
    (await world.cli(["drift", "replay", "posts.csv", "--keep", "old.db", "--json"])).stdout,
  );
  assert.deepEqual(findings.map(({ subject, rules }) => [subject.split("-").at(-1), rules[0]]), [[
    "2",
    "provenance_laundering",
  ]]);
  assert.match(
    (await world.cli(["drift", "search", "eskerby", "--db", "old.db", "--csv"])).stdout,
    /^1,the Eskerby.*,4,0,/m,
  );

  await world.start({ DB_PATH: world.folder.file("old.db") });
  jetstream.send(post(ann, "live", CLAIM));
  const body = {
    "@type": "ClaimReview",
    claimReviewed: `<b>${CLAIM}`,
    datePublished: "2019-05-02",
    author: "Checks",
  };
  assert.equal((await world.call("/api/admin/watches", { body })).status, 401);
  assert.deepEqual((await world.call("/api/admin/watches", { token, body })).body, { ids: [1], added: 1 });
  const { generatedAt, clusters } = await world.json("/api/clusters");
  assert.deepEqual([generatedAt, clusters[0].postsInWindow], ["2019-05-04T10:00:00.000Z", 4]);
  assert.match(await world.text("/clusters/1"), /Fact-checked.*Fact-check <bdi>by Checks/s);
  assert.match(await world.text("/clusters/watched"), /&lt;b>the Eskerby/);
  assert.equal((await world.call("/api/admin/clusters/1/posts")).status, 401);
  assert.equal((await world.call("/api/admin/clusters/1/posts", { token })).body.posts.length, 4);
  assert.equal((await world.call("/api/clusters?until=soon")).status, 400);
  const { ready, source } = await world.json("/health");
  assert.deepEqual([ready, jetstream.connections], [true, []]);
  assert.deepEqual([source.connected, source.isUnneeded], [false, true]);
});

for (const source of ["Jetstream", "Tap"]) {
  Deno.test(`deletions reach drift's posts while it is off and the others read ${source}`, async () => {
    await using drift = driftWorld();
    const { world, jetstream, send } = drift;
    await world.start();
    await send(...[ann, ben, cy].map((did) => post(did, "a", CLAIM)));
    await world.restart({ LABELERS: "org", ...source === "Tap" && { TAP_URL: world.tap.url } });
    using db = new Database(world.env.DB_PATH, { readOnly: true });
    const authors = () => db.column("SELECT did FROM drift_authors");
    const words = () => db.column("SELECT text FROM drift_wordings");
    assert.deepEqual(words(), [CLAIM]);

    jetstream.send(post(sampleDid(4), "a", CLAIM));
    jetstream.send(identityMessage(cy, "deleted"));
    jetstream.send(post(ben, "a", null));
    await until(() => !authors().includes(ben));
    assert.deepEqual([authors(), words()], [[ann], []]);
  });
}
