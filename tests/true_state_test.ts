import assert from "node:assert/strict";
import { JetstreamServer } from "@/demo/jetstream_server.ts";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { HOUR } from "@/lib/base/clock.ts";
import { cursorAt, storeCursor } from "@/lib/store/facts/cursor.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { activeLabels, brief } from "@/tests/support/labels.ts";
import { NetworkWorld } from "@/tests/support/network_world.ts";
import {
  activity,
  activityUri,
  fullActivity,
  fullProfile,
  identityMessage,
  newOrg,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";

const tierOf = async (world, did) => activeLabels(await world.history())[did];
const reaches = (world, did, tier) =>
  until(async () => await tierOf(world, did) === tier, `${did} to be ${tier}`);

Deno.test("with Tap, labels follow what each PDS says", async (t) => {
  await using world = new NetworkWorld({ LABELERS: "org,activity", TEST_PDS_HOSTS: "test.localhost" }, {
    retryMs: 400,
  });
  await world.start();
  const labelled = async (name) => {
    const did = sampleDid(name);
    world.happen(newOrg(did).toReversed());
    await reaches(world, did, "high-quality");
    return did;
  };
  const checked = async (did, event) => {
    const before = world.asked("getRepoStatus", did);
    await world.send(event);
    await until(() => world.asked("getRepoStatus", did) > before, "the PDS to be asked");
    await world.settled();
  };

  await t.step("late retries do not bring a deleted account back", async () => {
    const did = sampleDid("late");
    world.tap.losesOnce = (message) => message.identity?.status !== "deleted";
    world.happen(newOrg(did).toReversed(), identityMessage(did, "deleted"));
    world.tap.losesOnce = () => false;
    await world.settled();
    await checked(did, identityMessage(did, "active"));
    assert.deepEqual([await tierOf(world, did), await world.isShown(did)], [undefined, false]);
  });

  await t.step("the PDS's status wins over a stale one, either way", async () => {
    const did = await labelled("stale");
    await checked(did, identityMessage(did, "deactivated"));
    await until(() => world.isShown(did));
    await checked(did, world.pds.write(identityMessage(did, "takendown")));
    await checked(did, identityMessage(did, "active"));
    assert.equal(await world.isShown(did), false);
  });

  await t.step("an account stays hidden while its PDS cannot be asked, and after Tap is wiped", async () => {
    const did = await labelled("wiped");
    world.happen(identityMessage(did, "takendown"));
    await world.settled();
    world.pds.intercept = (method) =>
      method === "getRepoStatus" ? new Response(null, { status: 502 }) : undefined;
    world.tap.wipe();
    await checked(did, identityMessage(did, "active"));
    world.pds.intercept = () => undefined;
    assert.deepEqual([await tierOf(world, did), await world.isShown(did)], ["high-quality", false]);
  });

  await t.step("a deleted account that returns is listed, and Tap follows it again", async () => {
    const did = await labelled("returning");
    world.happen(identityMessage(did, "deleted"));
    await reaches(world, did, undefined);
    world.happen(identityMessage(did, "active"));
    await reaches(world, did, "high-quality");
    await until(() => world.tap.addedRepos.has(did));
  });

  await t.step(
    "a record that Tap cannot decode is fetched, and one nested too deep is salvaged",
    async () => {
      const nested = JSON.parse("[".repeat(101) + "]".repeat(101));
      for (const [name, extra] of Object.entries({ undecodable: { $type: "" }, nested })) {
        const did = await labelled(name);
        world.happen(profile(did, { ...PROFILES["likely-test"], extra }));
        await reaches(world, did, "likely-test");
      }
    },
  );

  await t.step("leaving a test PDS is noticed at the next edit", async () => {
    const did = sampleDid("moving");
    world.pdsOf = (asked) => asked === did ? `http://test.localhost:${world.pds.server.port}` : world.pds.url;
    world.happen(newOrg(did).toReversed());
    await reaches(world, did, "likely-test");
    world.pdsOf = () => world.pds.url;
    world.happen(profile(did, { ...fullProfile, pronouns: "they" }));
    await reaches(world, did, "high-quality");
  });

  await t.step("a handle is shown only when verified both ways, and for one account", async () => {
    const [first, second] = [await labelled("first"), await labelled("second")];
    const handleOf = async (did) => (await world.json(`/api/subjects/${did}`)).handle;
    await world.send(identityMessage(first, "active", "shared.test"));
    await until(async () => await handleOf(first) === "shared.test");
    const asked = [];
    world.didOf = (handle) => asked.push(handle) && first;
    await world.send(identityMessage(second, "active", "shared.test"));
    await until(() => asked.length > 0);
    await world.settled();
    assert.deepEqual([await handleOf(first), await handleOf(second)], ["shared.test", null]);
    world.didOf = () => second;
    await world.send(identityMessage(second, "active"), identityMessage(first, "active"));
    await until(async () => await handleOf(second) === "shared.test");
    assert.equal(await handleOf(first), null);
  });

  await t.step(
    "a new database finds and lists what Tap has already delivered, activities included",
    async () => {
      const author = sampleDid("author");
      world.happen(activity(author, "x", fullActivity));
      const before = activeLabels(await world.history());
      delete before[sampleDid("stale")];
      delete before[sampleDid("wiped")];
      await world.restart({ DB_PATH: world.folder.file("new.db") });
      await world.reach({ ...before, [activityUri(author, "x")]: "high-quality" });
    },
  );
});

Deno.test("a deletion that the source missed is repaired, and an outage is none", async () => {
  await using world = new NetworkWorld({ RECONCILE_INTERVAL_MS: "300" });
  const [lost, deleted, tombstoned, down] = ["lost", "deleted", "tombstoned", "down"].map(sampleDid);
  let isOver = false;
  await using relay = serveOnLoopback(({ url }) => {
    const did = new URL(url).searchParams.get("did");
    return Response.json(
      did ? { did, active: did !== deleted, status: did === deleted ? "deleted" : undefined } : { repos: [] },
    );
  });
  await using plc = serveOnLoopback(({ url }) =>
    isOver && url.includes(tombstoned.slice(8))
      ? Response.json({ message: `DID not available: ${tombstoned}` }, { status: 410 })
      : fetch(world.plc.url + new URL(url).pathname)
  );
  await world.start({ RELAY_URL: relay.url, PLC_URL: plc.url });
  world.happen([lost, deleted, tombstoned, down].flatMap((did) => newOrg(did).toReversed()));
  await until(async () => (await world.history()).length === 4);

  isOver = true;
  world.pds.write(identityMessage(lost, "deleted"), identityMessage(deleted, "deleted"));
  world.pds.intercept = (_method, { did, repo }) =>
    (did ?? repo) === down ? Response.json({ error: "RepoNotFound" }, { status: 503 }) : undefined;
  const asked = world.asked("listRecords", down);
  await world.reach({ [lost]: "high-quality", [down]: "high-quality" });
  await until(async () => world.asked("listRecords", down) > asked && !await world.isShown(lost));
  assert.equal(await world.isShown(down), true);
});

Deno.test("with Jetstream, a sync event and a gap each lead to a listing", async () => {
  await using jetstream = new JetstreamServer();
  await using world = new NetworkWorld({
    TAP_URL: undefined,
    JETSTREAM_WS: `${jetstream.url}/xrpc/network.bsky.jetstream.subscribeEvents`,
  });
  const did = sampleDid(1);
  world.pds.write(newOrg(did));
  await world.start();
  await reaches(world, did, "high-quality");
  await until(() =>
    jetstream.connections.length > 0 && world.service.stdout.includes("Connected to Jetstream")
  );
  world.pds.write(profile(did, PROFILES["standard"]));
  jetstream.sendRaw(
    JSON.stringify({
      $type: "message",
      payload: {
        $type: "network.bsky.jetstream.subscribeEvents#sync",
        seq: 1,
        did,
        time: new Date(),
        sync: { did },
      },
    }),
  );
  await reaches(world, did, "standard");

  // The first is older than any server keeps. The second is clamped by a server that keeps less.
  for (const [hours, tier] of [[30, "likely-test"], [5, "high-quality"]]) {
    await world.stop();
    {
      using db = openForWriting(world.env.DB_PATH);
      storeCursor(db, cursorAt(Date.now() - hours * HOUR));
    }
    world.pds.write(profile(did, PROFILES[tier]));
    if (hours < 24) jetstream.send(identityMessage(sampleDid("stranger"), "active"));
    await world.start({ JETSTREAM_WS: jetstream.url });
    await reaches(world, did, tier);
  }
  assert.equal(brief(await world.history()).length, 7);
});
