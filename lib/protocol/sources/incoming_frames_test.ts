import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { WebSocket, WebSocketServer } from "ws";
import { pause, until } from "@/tests/support/wait.ts";
import { IncomingFrames } from "./incoming_frames.ts";
import { followJetstream } from "./jetstream.ts";

async function serve(onConnection) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 }).on("connection", onConnection);
  await once(server, "listening");
  return {
    url: `ws://127.0.0.1:${server.address().port}`,
    async [Symbol.asyncDispose]() {
      for (const client of server.clients) client.terminate();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

const account = (n, more = {}) =>
  JSON.stringify({
    did: `did:web:a${n}.sample`,
    time_us: Date.now() * 1000 + n,
    kind: "account",
    account: { active: true },
    ...more,
  });

/** Follows the server until so many events are committed, and gives the problems that were reported. */
async function problemsUntil(count, { url }, commit = () => {}) {
  const [stopping, problems] = [new AbortController(), []];
  let committed = 0;
  const following = followJetstream({
    url,
    collections: [],
    idleMs: 400,
    cursor: { timeUs: Date.now() * 1000 },
    signal: stopping.signal,
    onStatus: ({ problem }) => problem && problems.push(problem),
    commit: (events) => Promise.try(commit).then(() => committed += events.length),
  });
  await until(() => committed >= count || problems.length > 0);
  stopping.abort();
  await following;
  return problems;
}

for (const [size, count] of [[100_000, 300], [0, 100_000]]) {
  Deno.test(`frames of ${size} bytes stop being read while nobody takes them, and none is lost`, async () => {
    await using server = await serve((client) => {
      for (let n = 0; n < count; n++) client.send("x".repeat(size));
      client.close();
    });
    const socket = new WebSocket(server.url);
    const frames = new IncomingFrames(socket, new AbortController().signal);
    let arrived = 0;
    socket.on("message", () => arrived++);
    await until(() => socket.isPaused || arrived === count);
    await pause(200);
    assert.ok(arrived < count * 0.75, `${arrived} are in memory`);
    assert.equal((await Array.fromAsync(frames)).length, count);
  });
}

Deno.test("Jetstream is not blamed for the silence while commits fail", async () => {
  await using server = await serve((client) => {
    for (let n = 0; n < 3000; n++) client.send(account(n, { padding: "x".repeat(2000) }));
  });
  const mendedAt = performance.now() + 1500;
  assert.deepEqual(await problemsUntil(3000, server, () => assert.ok(performance.now() > mendedAt)), []);
});

Deno.test("one frame that is not UTF-8 does not stop the stream", async () => {
  await using server = await serve((client) => {
    client.send(Buffer.from(account(1, { note: "\xff" }), "latin1"), { binary: false });
    client.send(account(2));
  });
  assert.deepEqual(await problemsUntil(2, server), []);
});
