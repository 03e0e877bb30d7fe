import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { isoTime } from "@/lib/base/clock.ts";
import { restoreBackup } from "@/lib/operations/recovery/restore.ts";
import { BrokenList, LedgerClient, parseHead } from "@/lib/protocol/lookups/ledger_client.ts";
import { publicEntriesAfter, readPublicHead } from "@/lib/store/ledger/public_list.ts";
import { Rig } from "@/tests/support/engine.ts";
import { problemOf } from "@/tests/support/forgery.ts";
import { ROOT, tempFolder } from "@/tests/support/process.ts";
import { identityMessage, newOrg, PUBLIC_KEY, sampleDid } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const headOf = (rig) => ({
  did: rig.config.DID,
  ...readPublicHead(rig.db),
  signingKey: rig.engine.signer.didKey,
  servedAt: isoTime(rig.now),
});
const asReleased = ({ link: _link, linkSignature: _signature, servedAt: _at, ...head }) => head;

/** Serves a ledger two entries to a page, as `alter` would have them. */
async function asOutsider(rig, work, alter = (entry) => entry) {
  await using server = serveOnLoopback(({ url }) => {
    const after = new URL(url).searchParams.get("after");
    return Response.json(
      after ? { entries: publicEntriesAfter(rig.db, Number(after), 2).map(alter) } : headOf(rig),
    );
  });
  return await work(new LedgerClient(server.url));
}
const follow = (rig, saved, alter?) =>
  asOutsider(rig, async (client) => client.follow(saved, await client.head()), alter);

async function label(rig, ...seeds) {
  for (const seed of seeds) await rig.send(newOrg(sampleDid(seed)));
  return headOf(rig);
}

Deno.test("a ledger that has only grown extends every saved head, across a key change", async () => {
  using rig = await Rig.open();
  const heads = [headOf(rig), await label(rig, 1), await label(rig, 2, 3)];
  await rig.restart({ SIGNING_KEY: "09".repeat(32) });
  await label(rig, 4);
  for (const savedHead of [...heads, ...heads.map(asReleased), undefined]) {
    const { fork, notes } = await follow(rig, savedHead);
    assert.deepEqual([fork, notes.map(({ id, kind }) => [id, kind])], [null, [[4, "key"]]]);
    assert.equal(await problemOf(rig.db, { savedHead, didKey: undefined }), "passed");
  }
});

Deno.test("a ledger that the key cut short or rewrote passes alone, and fails against a saved head", async () => {
  using folder = tempFolder();
  using honest = await Rig.open();
  const early = await label(honest, 1);
  await honest.db.copyTo(folder.file("cut.db"));
  const saved = await label(honest, 2, 3);
  using cut = await Rig.open({}, folder.file("cut.db"));
  for (
    const [seeds, problem] of [[[], /ends at entry 1, before/], [[4, 5], /is not the one/], [
      [6],
      /no restore accounts/,
    ]]
  ) {
    await label(cut, ...seeds);
    assert.equal(await problemOf(cut.db, { savedHead: early }), "passed");
    for (const savedHead of [saved, asReleased(saved)]) {
      assert.match(await problemOf(cut.db, { savedHead }), problem);
      assert.match((await follow(cut, savedHead)).fork, problem);
    }
  }

  // Showing the old entries in front of the new ones does not make them lead to the new head.
  const old = publicEntriesAfter(honest.db, 0, 9);
  await assert.rejects(follow(cut, saved, (entry) => old[entry.id - 1] ?? entry), BrokenList);
  const holds = (rig, head, id) =>
    asOutsider(rig, (client) => client.holds(head, headOf(rig), publicEntriesAfter(cut.db, id - 1, 1)[0]));
  assert.deepEqual(
    [
      await holds(honest, saved, 1),
      await holds(cut, early, 4),
      await holds(honest, saved, 2),
      await holds(cut, saved, 4),
    ],
    [true, true, false, false],
  );
});

Deno.test("a restore appears as one, cannot be left out, and explains no later fork", async () => {
  using folder = tempFolder();
  const DB_PATH = folder.file("assay.db");
  const first = await Rig.open({ DB_PATH }, DB_PATH);
  const early = await label(first, 1);
  await first.db.copyTo(folder.file("backup.db"));
  const saved = await label(first, 2, 3);
  first.db.close();
  await restoreBackup(folder.file("backup.db"), first.config, {
    clock: { wall: () => first.now + 1, steady: () => 0 },
  });
  using rig = await Rig.open({}, DB_PATH);

  const restored = /a backup ending at entry 1 was restored/;
  assert.match((await follow(rig, saved)).fork, restored);
  assert.match(await problemOf(rig.db, { savedHead: saved }), restored);
  const { fork, notes } = await follow(rig, early);
  assert.deepEqual([fork, notes[0].kind, notes[0].replaced], [null, "restore", { id: 3, hash: saved.hash }]);
  await assert.rejects(follow(rig, early, (entry) => ({ ...entry, note: null })), BrokenList);
  assert.match(
    (await follow(rig, { ...saved, servedAt: "2026-05-31T19:00:00.002-05:00" })).fork,
    /no restore accounts/,
  );
});

Deno.test("a restore that changes the key first still names where its backup ended", async () => {
  using folder = tempFolder();
  const DB_PATH = folder.file("assay.db");
  const first = await Rig.open({ DB_PATH }, DB_PATH);
  await label(first, 1);
  await first.db.copyTo(folder.file("backup.db"));
  const saved = await label(first, 2);
  first.db.close();
  const SIGNING_KEY = "09".repeat(32);
  await restoreBackup(folder.file("backup.db"), { ...first.config, SIGNING_KEY });
  using rig = await Rig.open({ SIGNING_KEY }, DB_PATH);
  assert.match((await follow(rig, asReleased(saved))).fork, /a backup ending at entry 1 was restored/);
});

Deno.test("the list tells nothing of a withheld decision or a purge, even to someone who guesses it", async () => {
  const lists = [];
  for (const _run of [1, 2]) {
    using rig = await Rig.open({ LABELER_EMIT_MODE: "quarantine" });
    await label(rig, 1);
    await rig.send(identityMessage(sampleDid(1), "deleted"));
    lists.push(publicEntriesAfter(rig.db, 0, 9));
  }
  assert.deepEqual(
    lists[0].map(({ hash: _hash, link: _link, ...rest }) => rest),
    [1, 2].map((id) => ({ id, note: null })),
  );
  assert.notEqual(lists[0][0].hash, lists[1][0].hash);
});

Deno.test("a damaged head is no fork, and a key that no entry announces is one", async () => {
  using rig = await Rig.open();
  const head = await label(rig, 1);
  for (const damage of [{ id: 2 }, { link: head.hash }, { hash: head.link }, { did: "did:x:y" }]) {
    await assert.rejects(parseHead(JSON.stringify({ ...head, ...damage }), "file"), /is damaged/);
  }
  await assert.rejects(parseHead("[]", "file"), /is not a ledger head: it is not a JSON/);
  await assert.rejects(
    parseHead(JSON.stringify({ ...head, id: "1" }), "file"),
    /its id is missing or malformed/,
  );
  assert.match((await follow(rig, { ...head, signingKey: "did:key:other" })).fork, /another key/);
});

Deno.test("a head of 0.1.0, which noted no change of key or identity, leads on to the entry that vouches", async () => {
  using folder = tempFolder();
  const path = folder.file("assay.db", gunzipSync(Deno.readFileSync(`${ROOT}tests/fixtures/format_1.db.gz`)));
  using rig = await Rig.open({}, path);
  const [{ id, hash, link }] = publicEntriesAfter(rig.db, 0, 1);
  for (const change of [{ signingKey: "did:key:other" }, { did: "did:web:localhost" }]) {
    const saved = { ...headOf(rig), id, hash, link, ...change };
    assert.equal((await follow(rig, asReleased(saved))).fork, null);
    assert.match((await follow(rig, saved)).fork, /no entry announces/);
  }
});

Deno.test("another labeler's head is named as that", async () => {
  using other = await Rig.open({ DID: sampleDid("other") });
  using rig = await Rig.open();
  const savedHead = await label(other, 1);
  await label(rig, 1);
  const cause = `The saved head is that of ${sampleDid("other")}`;
  for (const problem of [(await follow(rig, savedHead)).fork, await problemOf(rig.db, { savedHead })]) {
    assert.ok(problem.includes(cause), problem);
  }
});

Deno.test("a primary cannot hide a fork from its mirror by spoiling its list", async () => {
  using rig = await Rig.open();
  await label(rig, 1);
  let isSpoiled = true;
  await asOutsider(rig, async ({ origin }) => {
    await using mirror = await World.start({ UPSTREAM_LABELER: origin, UPSTREAM_KEY: PUBLIC_KEY });
    const health = () => mirror.json("/health");
    await until(async () => (await health()).ledger.head);
    await label(rig, 2);
    await until(async () => (await health()).ledger.problem);
    const { status, problem } = await health();
    assert.deepEqual([status, /is not a list of entries/.test(problem)], ["degraded", true]);
    isSpoiled = false;
    await until(async () => (await health()).status === "ok");
  }, (entry) => isSpoiled ? null : entry);
});
