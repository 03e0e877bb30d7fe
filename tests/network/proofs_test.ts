import assert from "node:assert/strict";
import { cidOf } from "@/lib/protocol/events/reading.ts";
import { Jetstream } from "@/tests/network/support/jetstream.ts";
import { Labeler } from "@/tests/network/support/labeler.ts";
import { serveRelay } from "@/tests/network/support/relay.ts";
import { Stack } from "@/tests/network/support/stack.ts";
import { forge, judgeAgain } from "@/tests/support/forgery.ts";
import { ORGANIZATION } from "@/tests/support/records.ts";

Deno.test("verify --resolve checks a receipt's records against the real PDS", async (t) => {
  await using stack = await Stack.start();
  const river = await (await stack.createAccount("river")).becomeOrganization("high-quality");
  await using jetstream = await Jetstream.start(stack);
  await using relay = serveRelay(stack);
  await using labeler = await Labeler.create(stack, { JETSTREAM_WS: jetstream.url, RELAY_URL: relay.url });
  await labeler.register();
  await labeler.start();
  await labeler.reaches({ [river.did]: "high-quality" });
  const { receiptId } = await labeler.json(`/api/subjects/${river.did}`);
  const honest = await labeler.json(`/api/receipts/${receiptId}`);
  await labeler.stop();

  async function verify(bundle, ...flags) {
    const path = labeler.folder.file("receipt.json", JSON.stringify(bundle));
    const { code, stdout, stderr } = await labeler.cli(["verify", path, "--resolve", "--json", ...flags]);
    assert.ok(stdout, stderr);
    const { keyIsConfirmed, records } = JSON.parse(stdout);
    assert.ok(keyIsConfirmed, stdout);
    return [code, ...records.map(({ cidCheck, proof }) => `${cidCheck} ${proof.state}`)];
  }

  await t.step("current records are proved", async () => {
    assert.deepEqual(await verify(honest, "--strict"), [0, "recomputed current", "recomputed current"]);
  });

  await t.step("words that nobody published are not, even under their true CID", async () => {
    const forged = await forge(honest, ({ inputs: { records: [, profile] } }) => {
      profile.value.displayName = "Alderwick Lake Trust";
      profile.cid = cidOf(profile.value);
    });
    assert.deepEqual(await verify(forged, "--strict"), [1, "recomputed current", "recomputed changed"]);
  });

  await t.step("nor is a verdict that leaves a record out", async () => {
    const forged = await forge(honest, (bundle) => [bundle.inputs.records.pop(), judgeAgain(bundle)]);
    assert.deepEqual(await verify(forged, "--strict"), [1, "recomputed current"]);
  });

  await t.step("a deletion and an edit are told apart, and an inactive account proves neither", async () => {
    await river.putProfile("standard");
    await river.remove(ORGANIZATION);
    assert.deepEqual(await verify(honest), [0, "recomputed deleted", "recomputed changed"]);
    await river.server.deactivateAccount({});
    assert.deepEqual(await verify(honest), [0, "recomputed unproved", "recomputed unproved"]);
  });
});
