import assert from "node:assert/strict";
import { createSigner } from "@/lib/protocol/labels/signer.ts";
import { Jetstream } from "@/tests/network/support/jetstream.ts";
import { Labeler } from "@/tests/network/support/labeler.ts";
import { serveRelay } from "@/tests/network/support/relay.ts";
import { Stack } from "@/tests/network/support/stack.ts";

const DECLARATION = "app.bsky.labeler.service";

function assertRefused({ code, output }, reason) {
  assert.notEqual(code, 0, output);
  assert.match(output, reason);
  assert.doesNotMatch(output, /^\s+at .*:\d+:\d+/m, "a refusal is no stack trace");
}

Deno.test("an account on a real PDS becomes a working labeler", async (t) => {
  await using stack = await Stack.start();
  await using jetstream = await Jetstream.start(stack);
  await using relay = serveRelay(stack);
  await using labeler = await Labeler.create(stack, { JETSTREAM_WS: jetstream.url, RELAY_URL: relay.url });
  const { did, password, repo, server } = labeler.account;
  const envFile = labeler.folder.file(".env", "# Ours\nTRUSTED_PDS_BONUS=7\n");
  const original = await stack.plc(did, "/data");
  const operations = async () => (await stack.plc(did, "/log")).length;
  const declaration = { repo: did, collection: DECLARATION, rkey: "self" };
  const assertDeclared = async () => {
    const { policies } = (await repo.getRecord(declaration)).data.value;
    const tiers = ["high-quality", "likely-test", "standard"];
    assert.deepEqual(policies.labelValues.toSorted(), tiers);
    assert.deepEqual(policies.labelValueDefinitions.map(({ identifier }) => identifier).sort(), tiers);
  };

  await t.step("a wrong password is refused", async () => {
    assertRefused(await labeler.setup({ password: "not-the-password" }), /password/i);
    assert.equal(labeler.mailedToken(), undefined);
  });

  await t.step("an app password is explained", async () => {
    const { data } = await server.createAppPassword({ name: "assay" });
    assertRefused(await labeler.setup({ password: data.password }), /app password/i);
    assert.equal(labeler.mailedToken(), undefined);
  });

  await t.step("without a token, the e-mail is requested", async () => {
    assertRefused(await labeler.setup(), /--token/);
    assert.ok(labeler.mailedToken());
  });

  await t.step("a wrong token is explained, and leaves the DID document alone", async () => {
    assertRefused(await labeler.setup({ token: "AAAAA-AAAAA" }), /token was refused/);
    assert.equal(await operations(), 1);
  });

  await t.step("the mailed token adds the saved key and the endpoint, and keeps the rest", async () => {
    const { SIGNING_KEY } = labeler.savedSettings();
    const { code, output } = await labeler.setup({ token: labeler.mailedToken() });
    assert.equal(code, 0, output);
    const { didKey } = await createSigner(SIGNING_KEY);
    assert.deepEqual(await stack.plc(did, "/data"), {
      ...original,
      verificationMethods: { ...original.verificationMethods, atproto_label: didKey },
      services: { ...original.services, atproto_labeler: { type: "AtprotoLabeler", endpoint: labeler.url } },
    });
    assert.ok(!output.includes(password) && !output.includes(SIGNING_KEY), "no secret is printed");
    await assertDeclared();
  });

  await t.step(".env is private, keeps its other lines and holds no password", () => {
    const text = Deno.readTextFileSync(envFile);
    assert.equal(Deno.statSync(envFile).mode & 0o777, 0o600);
    assert.ok(text.startsWith("# Ours\nTRUSTED_PDS_BONUS=7\n"), text);
    assert.ok(!text.includes(password));
    assert.equal(labeler.savedSettings().DID, did);
  });

  await t.step("a rerun needs no token and changes nothing", async () => {
    const saved = labeler.savedSettings();
    const { code, output } = await labeler.setup();
    assert.equal(code, 0, output);
    assert.deepEqual([labeler.savedSettings(), await operations()], [saved, 2]);
  });

  await t.step("the service starts from .env, and its labels verify against the DID document", async () => {
    await labeler.start();
    const river = await stack.createAccount("river");
    await river.becomeOrganization("standard");
    await labeler.reaches({ [river.did]: "standard" });
  });

  await t.step("doctor finds nothing wrong", async () => {
    const { code, output } = await labeler.cli(["doctor"]);
    assert.equal(code, 0, output);
  });

  await t.step("doctor notices a key that the DID document does not hold", async () => {
    assertRefused(await labeler.cli(["doctor"], { SIGNING_KEY: "08".repeat(32) }), /FAIL +key .*task setup/);
  });

  await t.step(
    "doctor notices a missing declaration, and set-labels restores it with an app password",
    async () => {
      await repo.deleteRecord(declaration);
      assertRefused(await labeler.cli(["doctor"]), /FAIL +declaration .*set-labels/);
      const { data } = await server.createAppPassword({ name: "labels" });
      const { code, output } = await labeler.cli(["set-labels", labeler.account.handle, data.password]);
      assert.equal(code, 0, output);
      await assertDeclared();
    },
  );
});
