import assert from "node:assert/strict";
import { TapServer } from "@/demo/tap_server.ts";
import { pause, until } from "@/tests/support/wait.ts";
import { followTap } from "./tap.ts";

Deno.test("followTap tells a stuck Tap from a quiet one", async () => {
  await using tap = new TapServer();
  const problems = [];
  const stopping = new AbortController();
  const onStatus = ({ problem }) => problems.push(problem);
  const following = followTap({
    url: tap.url,
    stuckAfterMs: 100,
    commit: () => Promise.resolve(),
    onStatus,
    signal: stopping.signal,
  });
  await until(() => problems.length > 0);
  await pause(300);
  assert.deepEqual(problems, [null]);

  // A second client takes the event and never acknowledges it.
  const thief = new WebSocket(`${tap.url.replace("http", "ws")}/channel`);
  await new Promise((resolve) => thief.onopen = resolve);
  await pause(50);
  tap.send({ type: "identity", identity: { did: "did:example:a" } });
  await until(() => /holds events but sends none/.test(problems.join()));
  stopping.abort();
  await following;
});

Deno.test("followTap does not call Tap stuck while it is the commits that fail", async () => {
  await using tap = new TapServer();
  const problems = [];
  const stopping = new AbortController();
  let isFull = true;
  const following = followTap({
    url: tap.url,
    stuckAfterMs: 300,
    commit: (parts) => Promise.try(() => assert.ok([...parts].length > 0 && !isFull)),
    onStatus: ({ problem }) => problems.push(problem),
    signal: stopping.signal,
  });
  await until(() => problems.length > 0);
  for (const did of ["did:example:a", "did:example:b"]) {
    tap.send({ type: "identity", identity: { did } });
    await pause(50);
  }
  await pause(600);
  isFull = false;
  await until(() => tap.unacked === 0 || problems.length > 1);
  stopping.abort();
  await following;
  assert.deepEqual(problems, [null]);
});
