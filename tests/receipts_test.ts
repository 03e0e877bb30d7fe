import assert from "node:assert/strict";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { Database } from "@/lib/store/sqlite/database.ts";
import { forge } from "@/tests/support/forgery.ts";
import { writeLegacyLabels } from "@/tests/support/legacy.ts";
import {
  fullOrganization,
  fullProfile,
  newOrg,
  organization,
  profile,
  PROFILES,
  PUBLIC_KEY,
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const [a, b, c, earlier] = [1, 2, 3, 4].map(sampleDid);

Deno.test("an outsider reads a receipt, checks it, and follows the ledger", async (t) => {
  await using world = new World();
  await writeLegacyLabels(world.folder.file("old.db"), [[1, c, "standard"]], earlier);
  {
    using db = new Database(world.folder.file("old.db"));
    db.run("UPDATE labels SET sig = zeroblob(64)");
  }
  await writeLegacyLabels(world.folder.file("old.db"), [[2, c, "standard"]]);
  await world.start({ LABELS_DB_PATH: world.folder.file("old.db") });
  await world.send(newOrg(a, "standard"));
  {
    using db = new Database(world.env.DB_PATH, { readOnly: true });
    await db.copyTo(world.folder.file("copy.db"));
  }
  const many = Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`x${n}`, "<".repeat(5000)]));
  await world.send(profile(a, { ...fullProfile, displayName: "Alderwick <b>River</b> Trust", ...many }));
  await world.send(
    organization(b, { ...fullOrganization, visibility: "unlisted" }),
    profile(b, PROFILES["standard"]),
  );
  const receiptOf = async (did) => (await world.json(`/api/subjects/${did}`)).receiptId;
  const [id, unlisted] = [await receiptOf(a), await receiptOf(b)];
  await using mirror = await World.start({ UPSTREAM_LABELER: world.url, UPSTREAM_KEY: PUBLIC_KEY });

  await t.step("the page says what changed, keeps text as text, and is as private as the JSON", async () => {
    const html = await world.text(`/receipts/${id}`);
    const text = html.replace(/<[^>]+>/g, "");
    assert.match(text, /What changed since receipt 3Tierstandard → high-quality/);
    assert.match(text, /profile\.displayNameAlderwick River Trust → Alderwick &lt;b>River/);
    assert.match(text, new RegExp(`deno task verify '.*/api/receipts/${id}' --resolve`));
    assert.ok(html.length < 200_000, `${html.length} characters`);
    assert.match(await world.text(`/receipts/2?subject=${c}`), /taken over from an older service/);
    const paths = [unlisted, `${unlisted}?subject=${a}`, `${unlisted}?subject=${b}`, 99, "x"];
    const statuses = await Promise.all(
      paths.map(async (path) => (await world.call(`/receipts/${path}`)).status),
    );
    assert.deepEqual(statuses, [404, 404, 200, 404, 404]);
  });

  await t.step("--strict fails only on what was not recomputed", async () => {
    world.folder.file("head.json", await world.text("/api/ledger/head"));
    const bareKey = PUBLIC_KEY.replace("did:key:", "");
    const unconfirmed = await forge(
      await world.json("/api/receipts/3"),
      ({ inputs }) => inputs.records[0].cid = null,
    );
    const [strict, lacking, wrongKey, unnamed, hollow] = await Promise.all([
      world.cli([
        "verify",
        `${world.url}/receipts/${id}#check`,
        "--strict",
        "--key",
        bareKey,
        "--head",
        "head.json",
      ]),
      world.cli(["verify", "-", "--strict"], { input: JSON.stringify(unconfirmed) }),
      world.cli(["verify", "-", "--key", a]),
      world.cli(["verify", `${world.url}/receipts/${unlisted}`]),
      world.cli(["verify", "-"], { input: '{"receipt":{}}' }),
    ]);
    assert.deepEqual([strict.code, lacking.code, wrongKey.code], [0, 1, 1], strict.output);
    assert.match(strict.stdout, /Proved:.*in one ledger.*The labeler's word:.*PDS was pds\.sample/s);
    assert.match(lacking.stdout, /FAILS --strict.*Not recomputed:\n {2}The CID of/s);
    assert.match(wrongKey.stderr, /Expected a public key/);
    assert.match(unnamed.stderr, /HTTP 404: There is no published receipt.*\?subject=/);
    assert.match(hollow.stderr, /standard input is not a receipt: it has no receipt\.id/);
  });

  await t.step("the mirror carries on past a label of an earlier identity", async () => {
    const { labelSeq } = await world.json("/health");
    await until(async () => {
      const health = await mirror.json("/health");
      return health.labelSeq === labelSeq && health.ready && health.ledger.head;
    });
    const { status, skippedLabels } = await mirror.json("/health");
    assert.deepEqual([status, skippedLabels, await mirror.history()], [
      "ok",
      1,
      (await world.history()).slice(1),
    ]);
  });

  await t.step("a restore that loses entries is a fork to follow, audit and the mirror", async () => {
    const follow = () =>
      world.cli([
        "follow",
        `${world.url}/api/ledger/entries?after=0`,
        "--head",
        "head.json",
        "--save",
        "head.json",
      ]);
    assert.match((await follow()).stdout, /extends the saved head/);
    const saved = Deno.readTextFileSync(world.folder.file("head.json"));
    await using witness = serveOnLoopback(() => new Response(saved));
    await world.stop();
    assert.equal((await world.cli(["restore", "copy.db"])).code, 0);
    await world.start({ PORT: new URL(world.url).port });
    const restored = /a backup ending at entry 3 was restored/;
    for (
      const { code, stdout } of await Promise.all([follow(), world.cli(["audit", "--head", witness.url])])
    ) {
      assert.deepEqual([code, restored.test(stdout)], [1, true], stdout);
    }
    assert.equal(Deno.readTextFileSync(world.folder.file("head.json")), saved);
    await until(
      async () => (await mirror.json("/health")).status === "degraded",
      "the mirror to see the fork",
      70_000,
    );
    assert.match((await mirror.json("/health")).ledger.fork.problem, restored);
  });
});
