import assert from "node:assert/strict";
import { JetstreamServer } from "@/demo/jetstream_server.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { writeMetaJson } from "@/lib/store/sqlite/meta.ts";
import { brief } from "@/tests/support/labels.ts";
import { PdsDouble } from "@/tests/support/pds.ts";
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
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const [a, b, c] = [1, 2, 3].map(sampleDid);
const V2 = "/xrpc/network.bsky.jetstream.subscribeEvents";

function networkWorld(env = {}, path = "/subscribe") {
  const [pds, jetstream] = [new PdsDouble(), new JetstreamServer()];
  const settings = { TAP_URL: undefined, JETSTREAM_WS: jetstream.url + path, RELAY_URL: pds.url };
  const world = new World({ ...settings, ALLOW_PRIVATE_NETWORK: "true", ...env });
  world.pdsOf = () => pds.url;
  const publish = (...messages) => pds.write(...messages).forEach((message) => jetstream.send(message));
  const dispose = () => Promise.all([world, pds, jetstream].map((part) => part[Symbol.asyncDispose]()));
  return { world, pds, jetstream, publish, [Symbol.asyncDispose]: dispose };
}

for (const path of ["/subscribe", V2]) {
  Deno.test(`without Tap the service backfills and then follows ${path}`, async () => {
    await using network = networkWorld({ LABELERS: "org,activity" }, path);
    const { world, pds, jetstream, publish } = network;
    pds.write(
      newOrg(a),
      profile(b, fullProfile),
      ["x", "y", "z"].map((rkey) => activity(a, rkey, fullActivity)),
    );
    const expected = Object.fromEntries(
      [a, ...["x", "y", "z"].map((rkey) => activityUri(a, rkey))].map((uri) => [uri, "high-quality"]),
    );
    await world.start();
    await world.reach(expected);

    // This account's profile is older than the stream, so it has to be fetched.
    publish(organization(b, fullOrganization));
    await world.reach({ ...expected, [b]: "high-quality" });
    assert.equal((await world.history()).length, 5);

    await world.stop();
    publish(profile(b, PROFILES["likely-test"]));
    jetstream.send(identityMessage(c, "deleted"));
    publish(identityMessage(a, "deleted"));
    await world.start();
    await world.reach({ [b]: "likely-test" });
    assert.match(await world.text("/metrics"), /outcome="ignored"\} 1$/m);
    assert.equal((await world.json("/health")).backfill.isRunning, false);
    if (path === V2) assert.equal(jetstream.connections.at(-1).searchParams.get("cursor"), "1");
  });
}

Deno.test("a stream that is cut every 100 events, or goes silent, loses nothing", async () => {
  await using network = networkWorld({ JETSTREAM_IDLE_MS: "200" });
  const { world, jetstream, publish } = network;
  await world.start();
  await until(() => jetstream.connections.length >= 2, "a reconnection after silence");
  jetstream.cutAfter = 100;
  const dids = Array.from({ length: 20 }, (_, n) => sampleDid(n));
  jetstream.sendRaw("garbage");
  publish(dids.flatMap((did) => newOrg(did)));
  for (let round = 0; round < 48; round++) {
    publish(dids.map((did) => profile(did, { ...fullProfile, pronouns: `${round}` })));
  }
  publish(dids.map((did) => profile(did, PROFILES["standard"])));
  await world.reach(Object.fromEntries(dids.map((did) => [did, "standard"])));
});

Deno.test("a cursor that is too old is reported and repaired by backfill", async () => {
  await using network = networkWorld({}, V2);
  const { world, pds, jetstream, publish } = network;
  await world.start();
  publish(newOrg(a));
  await world.reach({ [a]: "high-quality" });
  await until(async () => (await world.text("/metrics")).includes('outcome="stored"} 2'));
  await world.stop();
  pds.write(organization(a, null), newOrg(b));
  jetstream.oldestSeq = 100;
  await world.start();
  await world.reach({ [b]: "high-quality" });
  await until(() => /cursor is too old/.test(world.service.stderr));

  await world.stop();
  pds.write(newOrg(c, "standard"));
  {
    using db = openForWriting(world.env.DB_PATH);
    writeMetaJson(db, "jetstream_cursor", { timeUs: (Date.now() - 3 * 86_400_000) * 1000 });
  }
  await world.start({ JETSTREAM_WS: `${jetstream.url}/subscribe` });
  await world.reach({ [b]: "high-quality", [c]: "standard" });
});

Deno.test("backfill waits out a 429 and resumes where it stopped", async () => {
  await using network = networkWorld();
  const { world, pds } = network;
  const dids = [1, 2, 3, 4, 5].map(sampleDid);
  pds.write(dids.flatMap((did) => newOrg(did)));
  const reset = Math.ceil(Date.now() / 1000) + 6;
  let isRelayDown = true;
  pds.intercept = (method, { cursor }) => {
    if (method === "listReposByCollection") {
      return cursor && isRelayDown ? new Response(null, { status: 500 }) : undefined;
    }
    return Date.now() < reset * 1000
      ? new Response(null, { status: 429, headers: { "ratelimit-reset": `${reset}` } })
      : undefined;
  };
  await world.start();
  await until(async () => /relay/.test((await world.json("/health")).backfill.problem));
  await world.stop();
  isRelayDown = false;
  await world.start();
  await world.reach(Object.fromEntries(dids.map((did) => [did, "high-quality"])));
  assert.equal(
    pds.requests.filter(({ method, cursor }) => method === "listReposByCollection" && !cursor).length,
    1,
  );
  assert.ok(
    pds.requests.filter(({ method, at }) => method === "listRecords" && at < reset * 1000).length <= 6,
  );
});

Deno.test("reconciliation repairs what Tap missed, and never takes an error for a deletion", async () => {
  await using pds = new PdsDouble();
  const env = {
    RECONCILE_INTERVAL_MS: "300",
    ALLOW_PRIVATE_NETWORK: "true",
    RELAY_URL: pds.url,
    LABELERS: "org,activity",
  };
  await using world = new World(env);
  world.pdsOf = () => pds.url;
  pds.write(activity(sampleDid("author"), "x", fullActivity));
  await world.start();
  await world.send(pds.write(newOrg(a), newOrg(b), newOrg(c)));
  const failures = [
    Response.json({ error: "InvalidRequest" }, { status: 400 }),
    Response.json({}),
    new Response("<html>"),
  ];
  pds.intercept = (method, { repo }) => method === "listRecords" && repo === c ? failures.shift() : undefined;
  pds.write(profile(a, PROFILES["standard"]), organization(b, null));
  await until(() => failures.length === 0);
  await world.reach({
    [a]: "standard",
    [c]: "high-quality",
    [activityUri(sampleDid("author"), "x")]: "high-quality",
  });
  assert.deepEqual(brief((await world.history()).filter(({ uri }) => uri === c)), ["high-quality"]);

  assert.ok(world.tap.addedRepos.has(sampleDid("author")));
});

Deno.test("with no identity the service makes one, and a real one later replaces it", async () => {
  await using world = await World.start({ DID: undefined, SIGNING_KEY: undefined });
  await world.send(newOrg(a));
  const { id, verificationMethod: [{ publicKeyMultibase }] } = await world.json("/.well-known/did.json");
  assert.deepEqual((await world.query({}, `did:key:${publicKeyMultibase}`)).map(({ src }) => src), [id]);
  assert.match(world.service.output, /not yet published under a real account/);
  assert.match(await world.text("/"), /not yet published under a real account/);
  assert.equal(Deno.statSync(world.folder.file("local-identity.json")).mode & 0o777, 0o600);

  const real = { DID: sampleDid("labeler"), SIGNING_KEY: "07".repeat(32) };
  await world.restart(real);
  await world.settled();
  assert.deepEqual((await world.query()).map(({ src, val }) => [src, val]), [[real.DID, "high-quality"]]);
  assert.equal((await world.history()).length, 1);
  assert.equal((await world.cli(["audit"], { env: real })).code, 0);
});

Deno.test("an unreachable network shows in the log and on the dashboard", async () => {
  await using world = await World.start({ TAP_URL: undefined });
  await until(async () => /Jetstream is not reachable/.test(await world.text("/")));
  await until(() => /Jetstream is not reachable/.test(world.service.stderr));
});
