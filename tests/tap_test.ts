import assert from "node:assert/strict";
import { openForReading } from "@/lib/store/open.ts";
import { activeLabels } from "@/tests/support/labels.ts";
import {
  fullProfile,
  identityMessage,
  newOrg,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const did = sampleDid(1);

Deno.test("the service keeps Tap's rules", async (t) => {
  await using world = await World.start();

  await t.step("200 live events for one account, each held until the last is acknowledged", async () => {
    world.tap.send(...newOrg(did));
    const edits = Array.from(
      { length: 200 },
      (_, n) => profile(did, { ...fullProfile, displayName: `Alderwick ${n}` }),
    );
    await world.send(edits);
    assert.equal((await world.recent())[0].displayName, "Alderwick 199");
  });

  await t.step("unusable events are stored with a reason, counted and acknowledged", async () => {
    const broken = (fields) => ({
      type: "record",
      record: { ...profile(did, fullProfile).record, ...fields },
    });
    world.tap.sendRaw("not json");
    await world.send(
      broken({ record: undefined }),
      broken({ rkey: "" }),
      broken({ record: { a: JSON.parse("[".repeat(500) + "]".repeat(500)) } }),
      broken({ record: { a: "x".repeat(4_000_000) } }),
      broken({ collection: "app.bsky.feed.post" }),
      identityMessage(sampleDid("no records"), "active", ""),
      profile(did, {
        displayName: "Still\u0000here \ud800",
        avatar: { $type: "blob", ref: { $link: "bad" } },
        n: 1.5,
      }),
    );
    assert.deepEqual((await world.recent()).map(({ displayName }) => displayName), ["Still here \ufffd"]);
    const db = openForReading(world.env.DB_PATH);
    assert.deepEqual(db.column("SELECT reason FROM rejected_events"), [
      "The event is not JSON",
      '"record" is missing or is not an object',
      '"rkey" is missing or is not a record key',
      "The event is longer than 4000000 characters",
    ]);
    db.close();
    assert.match(await world.text("/metrics"), /^assay_events_total\{outcome="rejected"\} 4$/m);
  });

  await t.step("an outage shows in health, and ids that restart are new events", async () => {
    await world.tap.goDown();
    const health = await until(async () => {
      const answer = await world.json("/health");
      return !answer.ready && answer;
    });
    assert.deepEqual([health.status, health.source.connected], ["ok", false]);
    world.tap.comeUp();
    await world.send(newOrg(sampleDid(2)));
    assert.equal((await world.recent())[0].did, sampleDid(2));
    assert.equal((await world.json("/health")).ready, true);
  });
});

Deno.test("a wrong Tap password is named, and the service carries on once Tap accepts it", async () => {
  await using world = await World.start({ TAP_ADMIN_PASSWORD: "mistyped" }, { password: "other" });
  await until(() => world.service.output.includes("TAP_ADMIN_PASSWORD is wrong"));
  await until(async () => /TAP_ADMIN_PASSWORD is wrong/.test((await world.json("/health")).source.problem));
  assert.doesNotMatch(world.service.output, /mistyped/);
  world.tap.options.password = "mistyped";
  await world.send(newOrg(did));
  assert.equal((await world.query()).length, 1);
});

Deno.test("SIGKILL in mid-stream loses nothing acknowledged and labels nothing twice", async () => {
  await using world = new World({ SETTLE_MS: "5", LABELER_MASS_CHANGE_SHARE: "1" }, { retryMs: 300 });
  const dids = Array.from({ length: 400 }, (_, n) => sampleDid(n));
  const finalTier = (n) => Object.keys(PROFILES)[n % 3];
  world.tap.send(
    ...dids.flatMap((did, n) => [...newOrg(did, "standard"), profile(did, PROFILES[finalTier(n)])]),
  );
  for (const acksBeforeKill of [1, 150, 300, 350]) {
    const acked = [];
    world.tap.onAck = ({ record }) => acked.push(record) === acksBeforeKill && world.service.kill("SIGKILL");
    if (world.tap.unacked < acksBeforeKill) {
      world.tap.send(...dids.map((did, n) => profile(did, PROFILES[finalTier(n)])));
    }
    world.service = world.spawn();
    await world.service.exited;
    const db = openForReading(world.env.DB_PATH);
    for (const { did, collection, rev } of acked) {
      assert.ok(
        db.value(
          "SELECT rev FROM records JOIN accounts USING (account_id) WHERE did = ? AND collection = ?",
          did,
          collection,
        ) >= rev,
      );
    }
    db.close();
    assert.ok(acked.length >= acksBeforeKill, world.service.output);
  }
  world.tap.onAck = () => {};
  await world.start();
  await world.settled();
  assert.deepEqual(
    activeLabels(await world.history()),
    Object.fromEntries(dids.map((did, n) => [did, finalTier(n)])),
  );
  assert.ok((await world.query({ limit: 250 })).length >= dids.length);
});
