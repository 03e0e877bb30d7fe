import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { labelerDocument } from "@/lib/protocol/labels/did_document.ts";
import { errorFrame, labelFrame } from "@/lib/protocol/labels/frames.ts";
import { publicKeyOf } from "@/lib/protocol/labels/signer.ts";
import { assertSigned, brief, positives, subscribe } from "@/tests/support/labels.ts";
import { PdsDouble } from "@/tests/support/pds.ts";
import { ROOT } from "@/tests/support/process.ts";
import {
  activityUri,
  identityMessage,
  LABELER_DID,
  newOrg,
  profile,
  PROFILES,
  PUBLIC_KEY,
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const [a, b, c] = [1, 2, 3].map(sampleDid);

/** What a consumer holds, for which a new value does not displace another. */
function held(labels) {
  const active = new Set();
  for (const { uri, val, neg } of labels) active[neg ? "delete" : "add"](`${uri} ${val}`);
  return [...active].sort();
}

Deno.test("after a restore, a subscriber carries on and is left with one tier per subject", async () => {
  await using pds = new PdsDouble();
  await using world = await World.start({ ALLOW_PRIVATE_NETWORK: "true", RELAY_URL: pds.url });
  world.pdsOf = () => pds.url;
  await world.send(pds.write(newOrg(a), newOrg(b)));
  assert.equal((await world.cli(["backup", "copy.db"])).code, 0);
  assert.match((await world.cli(["backup", "copy.db"])).stderr, /exists already/);
  await world.send(pds.write(profile(a, PROFILES["likely-test"]), newOrg(c, "likely-test")));
  const seen = await world.history();
  assert.match((await world.cli(["restore", "copy.db"])).stderr, /Another Assay process/);
  await world.service.kill("SIGKILL");
  pds.write(profile(a, PROFILES["standard"]), profile(c, PROFILES["standard"]));

  const damaged = Deno.readFileSync(world.folder.file("copy.db")).fill(7, 20_000, 90_000);
  assert.match(
    (await world.cli(["restore", world.folder.file("bad.db", damaged)])).stderr,
    /nothing was changed/,
  );
  Deno.removeSync(world.env.DB_PATH);
  assert.equal((await world.cli(["restore", "copy.db"])).code, 0);
  await world.start();
  await using subscriber = await subscribe(world.url, seen.length);
  const expected = [`${a} standard`, `${b} high-quality`, `${c} standard`].sort();
  await until(() => held([...seen, ...subscriber.labels]).join() === expected.join());
  assert.deepEqual(subscriber.errors, []);
  assert.equal((await world.cli(["audit"])).code, 0);
});

Deno.test("a database of format 1 opens whole", async () => {
  await using world = new World({
    LABELERS: "org,activity,drift",
    ADMIN_API_TOKEN: "t",
    LABEL_TTL_DAYS: "3650",
    ENABLE_RETENTION: "false",
  });
  world.folder.file("assay.db", gunzipSync(Deno.readFileSync(`${ROOT}tests/fixtures/format_1.db.gz`)));
  await world.start();
  await world.settled();
  assert.deepEqual(brief((await world.history()).slice(0, 4)), [
    "standard",
    "-standard",
    "high-quality",
    "likely-test",
  ]);
  const tiers = positives(await world.query());
  assert.deepEqual([tiers[a], tiers[b], tiers[c], tiers[activityUri(a, "river")]], [
    "high-quality",
    "standard",
    undefined,
    "high-quality",
  ]);
  assert.equal((await world.json(`/api/subjects/${b}`)).override.reason, "A real laboratory");
  assert.equal(
    (await world.call("/api/admin/reports", { token: "t" })).body.reports[0].reason,
    "We are real",
  );
  assert.equal((await world.json("/api/clusters/1")).posts, 4);
  const { ok, purged } = JSON.parse((await world.cli(["audit", "--json"])).stdout);
  assert.deepEqual([ok, purged], [true, 1]);
});

Deno.test("a mirror serves the primary's labels under the same numbers, and says 503 while behind", async () => {
  await using primary = await World.start();
  await primary.send(newOrg(a), newOrg(b));
  await primary.send(profile(a, PROFILES["standard"]));
  const { port } = new URL(primary.url);
  const expected = await primary.query();
  await primary.stop();

  const keyless = {
    UPSTREAM_LABELER: primary.url,
    UPSTREAM_KEY: PUBLIC_KEY,
    DID: undefined,
    SIGNING_KEY: undefined,
  };
  await using mirror = await World.start(keyless);
  const status = async (path) => (await mirror.call(`/xrpc/com.atproto.label.${path}`)).status;
  assert.deepEqual([await status("queryLabels"), await status("subscribeLabels?cursor=4")], [503, 503]);
  await primary.start({ PORT: port });
  await until(async () => await status("queryLabels") === 200);
  assert.deepEqual(await mirror.query(), expected);
  assert.equal(await status("subscribeLabels?cursor=5"), 503);

  await using subscriber = await subscribe(mirror.url, 3);
  await primary.send(newOrg(c));
  await subscriber.reach(2);
  await assertSigned(subscriber.labels);
  assert.deepEqual([subscriber.seqs, [...Deno.readDirSync(mirror.folder.path)]], [[4, 5], []]);
});

Deno.test("a mirror takes no label that does not verify", async () => {
  const label = {
    ver: 1,
    src: a,
    uri: b,
    val: "standard",
    cts: "2026-01-01T00:00:00.000Z",
    sig: new Uint8Array(64),
  };
  await using forger = serveOnLoopback((request) => {
    if (!request.headers.has("upgrade")) return Response.json({ labels: [label], labelSeq: 1 });
    const { socket, response } = Deno.upgradeWebSocket(request);
    socket.onopen = () =>
      [labelFrame({ seq: 1, label }), errorFrame("Done", "")].forEach((frame) => socket.send(frame));
    return response;
  });
  await using mirror = await World.start({ UPSTREAM_LABELER: forger.url, UPSTREAM_KEY: PUBLIC_KEY });
  await until(() => /Label 1 does not verify/.test(mirror.service.stderr));
  const { ready, labelSeq } = await mirror.json("/health");
  assert.deepEqual([ready, labelSeq], [false, 0]);
});

Deno.test("a restore does not bring back an account that has since been deleted", async () => {
  await using world = await World.start();
  await world.send(newOrg(a));
  await world.cli(["backup", "copy.db"]);
  await world.send(identityMessage(a, "deleted"));
  await world.stop();
  await world.cli(["restore", "copy.db"]);
  await world.start();
  await world.settled();
  assert.deepEqual([positives(await world.query()), await world.recent()], [{}, []]);
});

Deno.test("a mirror copies the log again when the primary's key changes", async () => {
  let didKey = PUBLIC_KEY;
  await using plc = serveOnLoopback(() =>
    Response.json(labelerDocument(LABELER_DID, didKey, "https://labeler.sample"))
  );
  await using primary = await World.start();
  await primary.send(newOrg(a));
  await using mirror = await World.start({ UPSTREAM_LABELER: primary.url, PLC_URL: plc.url });
  const verifies = () => mirror.query({}, didKey).then((labels) => labels.length === 1, () => false);
  await until(verifies);
  didKey = await publicKeyOf("09".repeat(32));
  await primary.restart({ SIGNING_KEY: "09".repeat(32), PORT: new URL(primary.url).port });
  await until(verifies);
});
