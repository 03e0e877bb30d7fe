/** Each test disturbs the real process, which must still end with an undisturbed run's labels and a clean audit. */
import assert from "node:assert/strict";
import WebSocketClient from "ws";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { Random } from "@/demo/random.ts";
import { Rig } from "@/tests/support/engine.ts";
import { activeLabels } from "@/tests/support/labels.ts";
import {
  activity,
  fullActivity,
  identityMessage,
  newOrg,
  organization,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";
import { pause, until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const SETTINGS = {
  LABELERS: "org,activity",
  TEST_PDS_HOSTS: "test.sample",
  SETTLE_MS: "10",
  // The stories change most labels, and what the guard would hold depends on where a fault falls.
  LABELER_MASS_CHANGE_SHARE: "1",
};
const FAULTY = "tests/faults/faulty_main.ts";
const pdsOf = (did) => did.endsWith("a") ? "https://test.sample" : "https://pds.sample";

function story(seed, length) {
  const random = new Random(seed);
  return Array.from({ length }, (_, n) => {
    const did = sampleDid(random.below(Math.min(n + 1, length / 5)));
    const moves = [
      () => newOrg(did, random.pick(Object.keys(PROFILES))),
      () => profile(did, random.pick(Object.values(PROFILES))),
      () =>
        activity(
          did,
          `r${random.below(3)}`,
          random.pick([fullActivity, { title: "Creek day" }, { title: "test" }, null]),
        ),
      () => random.chance(0.1) ? identityMessage(did, "deleted") : organization(did, null),
    ];
    return moves[random.below(random.chance(0.2) ? 4 : 3)]();
  }).flat();
}

function faultWorld(env = {}) {
  return Object.assign(new World({ ...SETTINGS, ...env }, { retryMs: 300 }), { pdsOf });
}

async function assertUndisturbed(world, events) {
  using rig = Object.assign(await Rig.open(SETTINGS), { pdsOf });
  await rig.send(events);
  await world.settled();
  await world.reach(activeLabels(rig.history()));
  assert.match((await world.cli(["audit"])).stdout, /^Passed/);
}

Deno.test("50 SIGKILLs at random moments", async () => {
  await using world = faultWorld();
  const [events, random] = [story(1, 5000), new Random(2)];
  const share = Math.ceil(events.length / 50);
  for (let kill = 0; kill < 50; kill++) {
    world.tap.send(...events.slice(kill * share, (kill + 1) * share));
    const service = world.service = world.spawn();
    const firstAck = new Promise((resolve) => world.tap.onAck = resolve);
    await (random.chance(0.2) ? pause(random.below(1200)) : firstAck.then(() => pause(random.below(150))));
    assert.equal(service.code, undefined, service.output);
    await service.kill("SIGKILL");
  }
  await world.start();
  await assertUndisturbed(world, events);
});

Deno.test("a source that drops, repeats, stalls and sends garbage", async () => {
  await using world = faultWorld();
  await world.start();
  const [events, random] = [story(3, 1000), new Random(4)];
  for (const [n, event] of events.entries()) {
    world.tap.send(event, ...random.chance(0.2) ? [events[random.below(n)]] : []);
    if (random.chance(0.02)) world.tap.sendRaw(random.pick(["", "{", "[]", '{"id":"x"}', "\0\u{10ffff}"]));
    if (n % 150 !== 149) continue;
    await pause(random.below(400));
    await world.tap.goDown();
    world.tap.comeUp();
  }
  await assertUndisturbed(world, events);
});

Deno.test("workers that crash are restarted, and health says so", async () => {
  await using world = faultWorld();
  await world.start({}, FAULTY);
  const events = story(5, 1000);
  world.tap.send(...events);
  await until(() => world.tap.unacked < events.length);
  Deno.kill(world.service.pid, "SIGUSR2");
  await until(async () => /worker is restarting/.test((await world.json("/health/extended")).problems));
  await assertUndisturbed(world, events);
  const { workers, ready } = await world.json("/health");
  assert.deepEqual([workers.ingest.restarts, workers.enrich.restarts, ready], [1, 1, true]);
});

Deno.test(
  "a full disk acknowledges nothing, and recovers by itself",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    await using world = faultWorld();
    await world.start({}, FAULTY);
    const limitFiles = (bytes) =>
      assert.ok(
        new Deno.Command("prlimit", { args: [`--pid=${world.service.pid}`, `--fsize=${bytes}:`] })
          .outputSync().success,
      );
    const events = story(6, 600);
    await world.send(events.slice(0, 100));
    limitFiles(1);
    world.tap.send(...events.slice(100));
    await until(async () => (await world.call("/health/preflight")).status === 503);
    await pause(1000);
    assert.equal(world.tap.unacked, events.length - 100);
    assert.ok((await world.query()).length > 0);
    limitFiles("unlimited");
    await assertUndisturbed(world, events);
    assert.equal((await world.call("/health/preflight")).status, 200);
  },
);

Deno.test("a clock that steps back, and a subscriber that never reads", async () => {
  await using world = faultWorld();
  await world.start({}, FAULTY);
  const deaf = new WebSocketClient(`${world.url}/xrpc/com.atproto.label.subscribeLabels?cursor=0`).on(
    "error",
    () => {},
  );
  await new Promise((resolve) => deaf.on("open", resolve));
  deaf.pause();
  const events = story(7, 1000);
  for (let at = 0; at < events.length; at += 300) {
    await world.send(events.slice(at, at + 300));
    Deno.kill(world.service.pid, "SIGHUP");
  }
  await assertUndisturbed(world, events);
  assert.ok(
    (await world.history()).some(({ cts }) => Date.parse(cts) < Date.now() - 3_000_000),
    "the clock did step back",
  );
  deaf.terminate();
});

Deno.test("outages of PLC, the PDS and the classifier", async () => {
  await using down = serveOnLoopback(() => new Response("Down", { status: 502 }));
  await using world = faultWorld({
    HF_TOKEN: "hf_x",
    HF_ENDPOINT_URL: down.url,
    RECONCILE_INTERVAL_MS: "200",
    ALLOW_PRIVATE_NETWORK: "true",
  });
  world.pdsOf = () => undefined;
  await world.start();
  const events = story(8, 400);
  await world.send(events);
  assert.ok((await world.query()).length > 0, "labels do not wait for the outage to end");
  await world.restart({ TEST_PDS_HOSTS: "test.localhost" });
  world.pdsOf = (did) => pdsOf(did).includes("test") ? `http://test.localhost:${down.port}` : down.url;
  await until(() =>
    /answered com.atproto.repo.listRecords with HTTP 502|listing of an account/.test(world.service.stderr)
  );
  await assertUndisturbed(world, events);
});
