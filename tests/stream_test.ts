import assert from "node:assert/strict";
import WebSocketClient from "ws";
import { appendLabel } from "@/lib/store/labels/log.ts";
import { Rig } from "@/tests/support/engine.ts";
import { decodeFrame, subscribe } from "@/tests/support/labels.ts";
import { newOrg, sampleDid } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

/** Fills the log directly with bulky rows, which soon fill a socket's buffers. */
async function preload(path, count) {
  using rig = await Rig.open({}, path);
  const label = { ver: 1, src: "did:example:earlier", val: "standard", cts: "2026-01-01T00:00:00.000Z" };
  await rig.engine.write(() => {
    for (let n = 0; n < count; n++) {
      appendLabel(rig.db, { ...label, uri: `did:example:${n}${"x".repeat(1900)}` }, 0);
    }
    rig.db.exec("INSERT INTO receipts (id, subject, body, hash, sig) VALUES (0, '', '', x'', x'')");
  });
}

/** A client that can stop reading, and that sees pings. */
async function rawSubscriber(world, query) {
  const socket = new WebSocketClient(`${world.url}/xrpc/com.atproto.label.subscribeLabels${query}`);
  const client = {
    socket,
    bodies: [],
    pings: 0,
    closed: new Promise((resolve) => socket.on("close", resolve)),
  };
  socket.on("message", (data) => client.bodies.push(decodeFrame(data).body)).on("ping", () => client.pings++);
  await new Promise((resolve) => socket.on("open", resolve));
  return client;
}

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, n) => first + n);

Deno.test("labels written during a held-up replay arrive once and in order", async () => {
  await using world = new World({ STREAM_STALL_MS: "60000" });
  await preload(world.env.DB_PATH, 12_000);
  await world.start();
  await using live = await subscribe(world.url);
  const replay = await rawSubscriber(world, "?cursor=100");
  replay.socket.pause();
  await world.send(range(1, 50).flatMap((n) => newOrg(sampleDid(n))));
  const status = (await world.json("/health")).subscribers.find(({ startCursor }) => startCursor === 100);
  assert.ok(status.lastSentSeq < 12_000, "the replay waits for its reader");
  assert.ok(Date.parse(status.connectedAt) <= Date.now());

  replay.socket.resume();
  await world.send(newOrg(sampleDid(51)));
  await until(() => replay.bodies.at(-1)?.seq === 12_051);
  await live.reach(51);
  assert.deepEqual(replay.bodies.map(({ seq }) => seq), range(101, 12_051));
  assert.deepEqual(live.seqs, range(12_001, 12_051));
});

Deno.test("a subscriber that stops reading gets ConsumerTooSlow after an unbroken run", async () => {
  await using world = new World({ STREAM_STALL_MS: "200" });
  await preload(world.env.DB_PATH, 12_000);
  await world.start();
  const { socket, bodies, closed } = await rawSubscriber(world, "?cursor=0");
  socket.pause();
  await until(() => world.service.output.includes("ConsumerTooSlow"));
  socket.resume();
  assert.equal(await closed, 1008);
  assert.equal(bodies.pop().error, "ConsumerTooSlow");
  assert.deepEqual(bodies.map(({ seq }) => seq), range(1, bodies.length));
});

Deno.test("a cursor from the future is refused until the floor is raised, and a quiet stream is pinged", async () => {
  await using world = await World.start();
  const early = await subscribe(world.url, 5000);
  assert.equal((await early.closed).code, 1008);
  assert.deepEqual(early.errors.map(({ error }) => error), ["FutureCursor"]);
  await until(() => /"warn".*FutureCursor.*LABEL_SEQ_FLOOR/.test(world.service.stderr));

  await world.restart({ LABEL_SEQ_FLOOR: "5000", STREAM_PING_SECONDS: "1" });
  const client = await rawSubscriber(world, "?cursor=5000");
  await until(() => client.pings >= 3);
  await world.send(newOrg(sampleDid(1)));
  await until(() => client.bodies.length > 0);
  assert.equal(client.bodies[0].seq, 5001);
});
