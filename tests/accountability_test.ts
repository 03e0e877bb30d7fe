import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { verifySignature } from "@atproto/crypto";
import { SAMPLE_CID } from "@/demo/messages.ts";
import { brief } from "@/tests/support/labels.ts";
import {
  activityUri,
  fullActivity,
  identityMessage,
  LABELER_DID,
  newOrg,
  organization,
  profile,
  PROFILES,
  PUBLIC_KEY,
  sampleDid,
  SIGNING_KEY,
} from "@/tests/support/records.ts";
import { serviceJwt } from "@/tests/support/service_jwt.ts";
import { World } from "@/tests/support/world.ts";

const did = sampleDid(1);
const token = "admin-secret";
const REPORT = "com.atproto.moderation.createReport";
const EMIT = "tools.ozone.moderation.emitEvent";
const subject = { $type: "com.atproto.admin.defs#repoRef", did };

function withHighS(jwt) {
  const [head, body, signature] = jwt.split(".");
  const hex = Buffer.from(signature, "base64url").toString("hex");
  const s = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n -
    BigInt(`0x${hex.slice(64)}`);
  return `${head}.${body}.${
    Buffer.from(hex.slice(0, 64) + s.toString(16).padStart(64, "0"), "hex").toString("base64url")
  }`;
}

Deno.test("a label can be explained, recomputed and appealed", async (t) => {
  await using world = await World.start({ ADMIN_API_TOKEN: token });
  await world.send(newOrg(did, "standard"));
  const tier = async () => (await world.recent())[0].tier;

  await t.step("the subject has its verdict, advice and history", async () => {
    const view = await world.json(`/api/subjects/${did}`);
    assert.deepEqual([view.tier, view.score, view.history.map(({ receiptId }) => receiptId)], [
      "standard",
      40,
      [1],
    ]);
    assert.deepEqual([view.nextTier.pointsNeeded, view.nextTier.steps.map(({ points }) => points)], [30, [
      25,
      10,
    ]]);
    assert.equal((await world.json(`/api/subjects/${view.uri}`)).subject, did);
    assert.equal((await world.json(`/api/subjects/${encodeURIComponent(view.uri)}`)).subject, did);
    assert.deepEqual(
      (await world.json(`/labels/${did}`)).labels.map(({ label, expired_at }) => [label, expired_at]),
      [["standard", null]],
    );
  });

  await t.step("verify checks a receipt from its address or a file, and the head is signed", async () => {
    assert.match(
      (await world.cli(["verify", `${world.url}/api/receipts/1`, "--key", PUBLIC_KEY])).stdout,
      /is valid.*\n.*same verdict/,
    );
    const text = await world.text("/api/receipts/1");
    assert.ok(!text.includes(SIGNING_KEY) && !text.includes(token));
    const forged = await world.cli(["verify", world.folder.file("r.json", text.replace("River", "Lake"))]);
    assert.deepEqual([forged.code, /inputs do not match/.test(forged.stdout)], [1, true]);
    const head = await world.json("/api/ledger/head");
    assert.ok(
      await verifySignature(
        PUBLIC_KEY,
        Buffer.from(`assay-receipt:1:${JSON.parse(text).hash}`),
        Buffer.from(head.signature, "base64"),
      ),
    );
  });

  await t.step("an appeal needs a good token, once, and is resolved by the operator", async () => {
    const body = { subject, reasonType: "com.atproto.moderation.defs#reasonAppeal", reason: "We are real" };
    const send = async (jwt, input = body) =>
      (await world.call(`/xrpc/${REPORT}`, { body: input, token: jwt })).body;
    const refusals = [
      [undefined, "AuthRequired"],
      ["a.b.c", "BadJwt"],
      [await serviceJwt({ exp: 1 }), "JwtExpired"],
      [await serviceJwt({ aud: did }), "BadJwtAudience"],
      [await serviceJwt({ lxm: EMIT }), "BadJwtLexiconMethod"],
      [await serviceJwt({}, "09".repeat(32)), "BadJwtSignature"],
    ];
    for (const [jwt, error] of refusals) assert.equal((await send(jwt)).error, error);
    assert.equal(
      (await send(await serviceJwt({}), { ...body, reasonType: "x#reasonRude" })).error,
      "InvalidRequest",
    );
    const jwt = await serviceJwt({ aud: `${LABELER_DID}#atproto_labeler` });
    const { createdAt: _at, ...stored } = await send(jwt);
    assert.deepEqual(stored, { ...body, id: 1, reportedBy: did });
    assert.equal((await send(jwt)).error, "BadJwt");
    for (let n = 0; n < 4; n++) {
      const again = await world.call(`/xrpc/${REPORT}`, { body, token: await serviceJwt({}) });
      assert.deepEqual([again.status, again.body.error], [403, "AlreadyAppealed"]);
    }

    const spam = { ...body, reasonType: "com.atproto.moderation.defs#reasonSpam" };
    const lowS = await serviceJwt({});
    assert.equal((await send(withHighS(lowS), spam)).id, 2);
    assert.equal((await send(lowS, spam)).error, "BadJwt", "the twin signature is the same token");
    const blueskyProfile = {
      $type: "com.atproto.repo.strongRef",
      uri: `at://${did}/app.bsky.actor.profile/self`,
      cid: SAMPLE_CID,
    };
    assert.equal((await send(await serviceJwt({}), { ...spam, subject: blueskyProfile })).id, 3);
    assert.equal((await world.call(`/api/admin/reports?subject=${did}`, { token })).body.total, 3);
    for (let n = 0; n < 7; n++) await send(await serviceJwt({}), spam);
    assert.equal((await send(await serviceJwt({}), spam)).error, "RateLimitExceeded");

    await world.cli(["appeals", "resolve", "1", "Pinned"]);
    assert.equal((await world.call("/api/admin/reports", { token })).body.reports[0].id, 2);
    assert.match((await world.cli(["appeals", "log"])).stdout, /cli:\S+ +resolve +did:plc:\w+ +appeal 1/);
  });

  await t.step("a tier is pinned and lifted by CLI, admin API and emitEvent", async () => {
    await world.cli(["override", "set", did, "high-quality", "--reason", "Checked by phone"]);
    assert.equal((await world.json(`/api/subjects/${did}`)).override.reason, "Checked by phone");
    assert.equal(
      (await world.call(`/api/admin/overrides?subject=${did}`, { method: "DELETE", token })).body.tier,
      "standard",
    );

    const emit = async (event, iss = LABELER_DID) =>
      (await world.call(`/xrpc/${EMIT}`, {
        token: await serviceJwt({ iss, lxm: EMIT }),
        body: {
          subject,
          createdBy: iss,
          event: { $type: "tools.ozone.moderation.defs#modEventLabel", ...event },
        },
      })).status;
    assert.equal(await emit({ createLabelVals: ["likely-test"] }, did), 401);
    assert.deepEqual([await emit({ createLabelVals: ["likely-test"] }), await tier()], [200, "likely-test"]);
    for (const _repeat of [1, 2]) {
      assert.equal(await emit({ negateLabelVals: ["likely-test", "likely-test"] }), 200);
    }
    assert.deepEqual(brief(await world.history()).slice(-4), [
      "-standard",
      "likely-test",
      "-likely-test",
      "standard",
    ]);
    assert.equal(
      (await world.call("/recent-decisions?rule_id=override", { token })).body.decisions.length,
      2,
    );
  });

  await t.step("rescore previews, and applies whether or not the service runs", async () => {
    const env = { TEST_PDS_HOSTS: "pds.sample" };
    assert.match(
      (await world.cli(["rescore", "--dry-run"], { env })).stdout,
      /org: standard → likely-test: 1\n.*Alderwick/,
    );
    assert.match((await world.cli(["rescore"], { env })).stderr, /other rule settings/);
    await world.stop();
    assert.equal((await world.cli(["rescore"], { env })).code, 0);
    const result = JSON.parse((await world.cli(["audit", "--json"])).stdout);
    assert.deepEqual([result.ok, result.replayed, result.labels], [true, 6, 11]);
  });
});

Deno.test("withheld decisions, inactive accounts and deleted records need the admin token", async () => {
  await using world = await World.start({ ADMIN_API_TOKEN: token });
  const [inactive, deleted] = [sampleDid(2), sampleDid(3)];
  for (const account of [did, inactive, deleted]) await world.send(newOrg(account));
  await world.restart({ LABELER_EMIT_MODE: "quarantine" });
  await world.send(identityMessage(inactive, "deactivated"), organization(deleted, null));
  await world.send(profile(did, PROFILES["likely-test"]));

  const closed = [2, 3, 5, 6].map((id) => `/api/receipts/${id}`).concat(
    [inactive, deleted].flatMap((d) => [`/api/subjects/${d}`, `/labels/${d}`]),
  );
  for (const path of closed) {
    assert.deepEqual([(await world.call(path)).status, (await world.call(path, { token })).status], [
      404,
      200,
    ], path);
  }
  assert.doesNotMatch(
    await world.text(`/api/subjects/${did}`) + await world.text("/api/recent"),
    /likely-test|Test Org/,
  );

  const admin = [
    "/recent-decisions",
    "/quarantine/recent",
    "/api/admin/quarantine",
    "/api/admin/overrides",
    ...["reports", "test-marks", "mutes", "log", "status", "webhook"].map((name) => `/api/admin/${name}`),
  ];
  for (const path of admin) assert.equal((await world.call(path)).status, 401, path);
  const [entry] =
    (await world.json("/quarantine/recent", { headers: { "x-admin-token": token } })).quarantined;
  assert.match((await world.cli(["quarantine", "show", entry.emit_id])).stdout, /high-quality → likely-test/);
  assert.match((await world.cli(["quarantine", "release", entry.emit_id])).stdout, /Released: 1/);
  assert.equal((await world.recent())[0].tier, "likely-test");

  for (let guess = 0; guess < 10; guess++) {
    assert.equal((await world.call(admin[0], { token: "wrong" })).status, 401);
  }
  assert.equal((await world.call(admin[0], { token })).status, 429);
  assert.equal((await world.call(`/api/subjects/${did}`, { token: "wrong" })).status, 200);
  await world.stop();
  assert.match(
    (await world.cli(["quarantine", "release", "--all"])).stderr,
    /emit mode here and at the service's last run differ/,
  );
  await world.start({ ADMIN_API_TOKEN: undefined });
  for (const given of [undefined, "undefined", token]) {
    assert.equal((await world.call(admin[0], { token: given })).status, 401);
  }
});

Deno.test("POST /api/score previews without storing, within limits", async () => {
  await using world = await World.start();
  const record = (n) =>
    JSON.stringify({ uri: activityUri(did, n), cid: SAMPLE_CID, value: { title: fullActivity.title } });
  const { body } = await world.call("/api/score", { body: `${record(1)}\nnonsense` });
  assert.deepEqual([body.results[0].tier, body.results[0].advice[0].key, body.problems[0].line], [
    "draft",
    "descriptionQuality",
    2,
  ]);
  assert.equal((await world.json("/api/ledger/head")).id, 0);
  const status = async (body) => (await world.call("/api/score", { body })).status;
  assert.equal(await status("{"), 400);
  assert.equal(await status(" ".repeat(2 ** 20 + 1)), 413);
  assert.equal(await status(Array.from({ length: 201 }, (_, n) => record(n)).join("\n")), 413);
  for (let n = 0; n < 116; n++) await status("");
  assert.equal(await status(record(1)), 429);
  const page = await fetch(`${world.url}/check?subject=${did}`);
  assert.match(await page.text(), /The limit is 120 a minute/);
  assert.equal(page.status, 429);
  assert.ok(Number(page.headers.get("retry-after")) > 0, "a page says when to try again, as the API does");
});
