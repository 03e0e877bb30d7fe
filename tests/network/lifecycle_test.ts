import assert from "node:assert/strict";
import { startFedTap } from "@/tests/network/support/fed_tap.ts";
import { Jetstream } from "@/tests/network/support/jetstream.ts";
import { Labeler } from "@/tests/network/support/labeler.ts";
import { startRealTap, TAP_BIN } from "@/tests/network/support/real_tap.ts";
import { serveRelay } from "@/tests/network/support/relay.ts";
import { Stack } from "@/tests/network/support/stack.ts";
import { fullOrganization, ORGANIZATION, PROFILE } from "@/tests/support/records.ts";

const TAP_ADMIN_PASSWORD = "s3cret";

/** What must hold whatever the source. `interrupt` takes something down around the writes it is given. */
async function followLifecycle(t, stack, labeler, interrupt) {
  await labeler.register();
  await labeler.start();
  const river = await stack.createAccount("river");
  const meadow = await stack.createAccount("meadow");

  await t.step("new organizations are labelled", async () => {
    await river.becomeOrganization("high-quality");
    await meadow.becomeOrganization("standard");
    await labeler.reaches({ [river.did]: "high-quality", [meadow.did]: "standard" });
  });

  await t.step("an edit replaces the label", async () => {
    await river.putProfile("likely-test");
    await labeler.reaches({ [river.did]: "likely-test", [meadow.did]: "standard" });
  });

  await t.step("deleting the profile lowers the tier, and deleting the organization ends it", async () => {
    await river.remove(PROFILE);
    await labeler.reaches({ [river.did]: "standard", [meadow.did]: "standard" });
    await river.remove(ORGANIZATION);
    await labeler.reaches({ [meadow.did]: "standard" });
  });

  await t.step("writes during an outage arrive after it", async () => {
    await interrupt(async () => {
      await river.put(ORGANIZATION, fullOrganization);
      await meadow.putProfile("high-quality");
    });
    await labeler.reaches({ [river.did]: "standard", [meadow.did]: "high-quality" });
  });

  await t.step("a deactivated account is hidden and keeps its label", async () => {
    await meadow.server.deactivateAccount({});
    await labeler.until(async () => !(await labeler.listed()).includes(meadow.did));
    await labeler.reaches({ [river.did]: "standard", [meadow.did]: "high-quality" });
    await meadow.server.activateAccount();
    await labeler.until(async () => (await labeler.listed()).includes(meadow.did));
  });

  await t.step("a deleted account loses its label", async () => {
    await river.delete();
    await labeler.reaches({ [meadow.did]: "high-quality" });
    assert.deepEqual(await labeler.listed(), [meadow.did]);
  });

  await t.step("no label was written needlessly, and no event was rejected", async () => {
    assert.equal(
      await labeler.historyOf(river),
      "high-quality -high-quality likely-test -likely-test standard -standard standard -standard",
    );
    assert.equal(await labeler.historyOf(meadow), "standard -standard high-quality");
    assert.equal((await labeler.json("/health")).rejectedEvents, 0);
  });
}

async function followThroughTap(t, startTap) {
  await using stack = await Stack.start();
  await using tap = await startTap(stack, TAP_ADMIN_PASSWORD);
  await using labeler = await Labeler.create(stack, { TAP_URL: tap.url, TAP_ADMIN_PASSWORD });
  await followLifecycle(t, stack, labeler, async (write) => {
    await tap.goDown();
    await labeler.connected(false);
    await write();
    await tap.comeUp();
  });
}

Deno.test(
  "a real PDS is followed through the real Tap",
  { ignore: !TAP_BIN },
  (t) => followThroughTap(t, startRealTap),
);

Deno.test("a real PDS is followed through the Tap stand-in", (t) => followThroughTap(t, startFedTap));

Deno.test("a real PDS is followed through the built-in source", async (t) => {
  await using stack = await Stack.start();
  await using jetstream = await Jetstream.start(stack);
  await using relay = serveRelay(stack);
  await using labeler = await Labeler.create(stack, { JETSTREAM_WS: jetstream.url, RELAY_URL: relay.url });
  await followLifecycle(t, stack, labeler, async (write) => {
    await labeler.stop();
    await write();
    await labeler.start();
  });
});
