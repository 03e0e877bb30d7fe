import assert from "node:assert/strict";
import { spawn } from "@/tests/support/process.ts";
import { newOrg, sampleDid } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

async function assertRefused(program, reason) {
  const { code, stderr } = await program.exited;
  assert.equal(code, 1);
  assert.match(stderr, reason);
  assert.doesNotMatch(stderr, /\n\s+at /);
}

Deno.test("a start that cannot work ends with the cause and the fix", async () => {
  await using world = await World.start();
  await assertRefused(world.spawn({ SIGNING_KEY: undefined }), /^SIGNING_KEY is not set/m);
  await assertRefused(world.spawn(), /Another Assay process is using/);
  const { port } = new URL(world.url);
  await assertRefused(world.spawn({ PORT: port, DB_PATH: world.folder.file("b.db") }), /Change HOST or PORT/);
  await world.stop();
  await assertRefused(
    world.spawn({ DID: sampleDid("other") }),
    /holds the labels of did:plc:\w+, but DID is/,
  );
});

Deno.test("settings come from .env, below the environment, and unused ones get a notice", async () => {
  await using world = new World({ TRUSTED_PDS_BONUS: "7", DB_PATH: undefined });
  world.folder.file(
    ".env",
    "\ufeffTRUSTED_PDS_HOSTS=pds.sample\r\nTRUSTED_PDS_BONUS=1\r\nNEXT_PORT=3000\r\n",
  );
  await world.start();
  await world.send(newOrg(sampleDid(1)));
  assert.equal((await world.recent())[0].score, 107);
  assert.match(world.service.output, /NEXT_PORT is no longer needed/);
  assert.ok(Deno.statSync(world.folder.file("data/assay.db")).isFile);
});

Deno.test("without FFI the service says so and signs all the same", async () => {
  await using world = new World();
  const flags = ["--no-prompt", "--allow-net=127.0.0.1", "-RWES"];
  world.spawn = () => spawn("main.ts", { env: world.env, cwd: world.folder.path, flags });
  await world.start();
  await world.send(newOrg(sampleDid(1)));
  assert.equal((await world.query()).length, 1);
  assert.match(world.service.output, /slower @atproto\/crypto/);
});

Deno.test("the demo labels its sample, says that it is one, and cleans up", async () => {
  await using world = new World();
  const TMPDIR = world.folder.path;
  world.service = spawn("demo/main.ts", { env: { PORT: "0", TMPDIR }, cwd: TMPDIR });
  world.url = await until(() => /demo is at (\S+)/.exec(world.service.stdout)?.[1]);
  await until(async () => {
    const { total, byTier } = (await world.json("/api/stats")).stats;
    return total >= 200 && Object.values(byTier).every((count) => count >= 20);
  });
  for (const path of ["/", "/feed"]) assert.match(await world.text(path), /Sample data/);
  await world.stop();
  assert.deepEqual([...Deno.readDirSync(TMPDIR)].filter(({ name }) => name.startsWith("assay")), []);
});
