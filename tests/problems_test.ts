import assert from "node:assert/strict";
import { WebSocketServer } from "ws";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { pause } from "@/lib/base/clock.ts";
import { labelerDocument } from "@/lib/protocol/labels/did_document.ts";
import { publicKeyOf } from "@/lib/protocol/labels/signer.ts";
import { followJetstream } from "@/lib/protocol/sources/jetstream.ts";
import { NetworkWorld } from "@/tests/support/network_world.ts";
import { ROOT } from "@/tests/support/process.ts";
import {
  activity,
  fullActivity,
  LABELER_DID,
  newOrg,
  PUBLIC_KEY,
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const codesOf = async (world) =>
  (await world.json("/health/extended")).diagnoses?.map(({ code }) => code) ?? [];
const hasProblem = async (world, code) => (await codesOf(world)).includes(code);

Deno.test("a wrong key and a silent relay show everywhere with their fixes, until they are mended", async () => {
  let published = await publicKeyOf("09".repeat(32));
  let isRelayUp = true;
  await using network = serveOnLoopback(({ url }) => {
    if (url.includes("listRepos")) return Response.json({ repos: [] }, { status: isRelayUp ? 200 : 502 });
    return Response.json(labelerDocument(LABELER_DID, published, "https://labeler.sample"));
  });
  await using world = await World.start({
    PLC_URL: network.url,
    RELAY_URL: network.url,
    ADMIN_API_TOKEN: "token",
    ASSAY_COMMAND: "assay",
  });
  // No backfill is due at the second start, and the relay is asked all the same.
  await until(async () => !(await world.json("/health")).backfill.isRunning);
  isRelayUp = false;
  await world.restart();
  await until(async () => (await codesOf(world)).join() === "key_mismatch,backfill_failing");

  const { status, problems, diagnoses } = await world.json("/health/extended");
  assert.equal(status, "degraded");
  assert.match(problems[0], /another label key.*run assay setup/);
  assert.match(problems[1], /not listing accounts.*Check RELAY_URL/);
  for (const path of ["/health", "/health/preflight", "/health/bake"]) {
    assert.deepEqual((await world.json(path)).diagnoses, diagnoses, path);
  }
  const metrics = await world.text("/metrics");
  const alerts = Deno.readTextFileSync(`${ROOT}deploy/alerts.yml`);
  const signedIn = await fetch(`${world.url}/admin/sign-in`, {
    method: "POST",
    headers: { origin: world.url },
    body: new URLSearchParams({ token: "token" }),
    redirect: "manual",
  });
  await signedIn.body?.cancel();
  const cookie = signedIn.headers.getSetCookie().map((line) => line.split(";")[0]).join("; ");
  const page = await world.text("/admin/operations", { headers: { cookie } });
  const { checks } = JSON.parse(
    (await world.cli(["doctor", "--json"], { env: { PORT: new URL(world.url).port } })).stdout,
  );
  assert.match(metrics, /^assay_problems 2$/m);
  for (const { code, severity, fix } of diagnoses) {
    assert.ok(metrics.includes(`assay_problem{code="${code}",severity="${severity}",fix="${fix}"} 1`), code);
    assert.ok(alerts.includes(`assay_problem{severity="${severity}"} > 0`), code);
    assert.ok(page.includes(fix), code);
    assert.ok(checks.find((check) => check.code === code).detail.includes(fix), code);
  }

  [published, isRelayUp] = [PUBLIC_KEY, true];
  await until(async () => (await world.json("/health/extended")).status === "ok");
});

Deno.test("a 402 pauses the classifier for every text, and health says so", async () => {
  let calls = 0;
  await using model = serveOnLoopback(
    () => (calls++, Response.json({ error: "No credit" }, { status: 402 })),
  );
  await using world = await World.start({
    LABELERS: "activity",
    HF_TOKEN: "hf_x",
    HF_ENDPOINT_URL: model.url,
  });
  await world.send(
    ["river", "forest", "reef", "meadow", "marsh", "dune"].map((place, n) =>
      activity(sampleDid(n), "a", { ...fullActivity, title: `Restoring the ${place}` })
    ),
  );
  await until(() => hasProblem(world, "classifier_paused"));
  await pause(1500);
  assert.ok(calls <= 2, `${calls} calls`);
  assert.match((await world.json("/health/extended")).problems.join(), /credit is used up \(HTTP 402\)/);
  assert.equal((await world.recent()).length, 6);
});

Deno.test("a large backfill gets a warning only while pacing is off", async () => {
  await using world = new NetworkWorld();
  const repos = Array.from({ length: 80 }, (_, n) => ({ did: sampleDid(n) }));
  world.pds.write(repos.flatMap(({ did }) => newOrg(did)));
  world.pds.intercept = (method) =>
    method === "listReposByCollection" ? Response.json({ repos }) : new Response(null, { status: 503 });
  await world.start();
  await until(() =>
    /backfill of 80 new accounts will outrun.*LABELER_PACING=true/.test(world.service.stderr)
  );
  assert.ok(await hasProblem(world, "backfill_unpaced"));
  await world.restart({ LABELER_PACING: "true" });
  assert.ok(!await hasProblem(world, "backfill_unpaced"));
});

for (const autoPong of [true, false]) {
  Deno.test(`a quiet Jetstream that ${autoPong ? "answers pings is healthy" : "answers no ping is not"}`, async () => {
    const server = new WebSocketServer({ host: "127.0.0.1", port: 0, autoPong });
    await new Promise((resolve) => server.on("listening", resolve));
    let connections = 0;
    server.on("connection", () => connections++);
    const stopping = new AbortController();
    const statuses = [];
    const following = followJetstream({
      url: `ws://127.0.0.1:${server.address().port}`,
      collections: [],
      idleMs: 500,
      cursor: { timeUs: Date.now() * 1000 },
      commit: () => Promise.resolve(),
      onGap: () => Promise.resolve(),
      onStatus: (status) => statuses.push(status),
      signal: stopping.signal,
    });
    try {
      // One that answers is replaced in the end too, in case it has stalled.
      await until(() => connections >= 2);
      assert.equal(statuses.every(({ connected }) => connected), autoPong);
    } finally {
      stopping.abort();
      await following;
      await new Promise((resolve) => server.close(resolve));
    }
  });
}
