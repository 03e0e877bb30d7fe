import assert from "node:assert/strict";
import { Jetstream } from "@/tests/network/support/jetstream.ts";
import { Labeler } from "@/tests/network/support/labeler.ts";
import { serveRelay } from "@/tests/network/support/relay.ts";
import { Stack } from "@/tests/network/support/stack.ts";
import { ORGANIZATION } from "@/tests/support/records.ts";

Deno.test("what the stream never carried is read from the real PDS", async (t) => {
  await using stack = await Stack.start();
  const organization = async (name, tier) => (await stack.createAccount(name)).becomeOrganization(tier);
  const river = await organization("river", "high-quality");
  const meadow = await organization("meadow", "standard");
  const heath = await organization("heath", "standard");
  const dormant = await organization("dormant", "standard");
  await dormant.server.deactivateAccount({});
  await (await stack.createAccount("walker")).putProfile("high-quality");

  await using jetstream = await Jetstream.start(stack);
  jetstream.isLosing = true;
  await using relay = serveRelay(stack);
  await using labeler = await Labeler.create(stack, { JETSTREAM_WS: jetstream.url, RELAY_URL: relay.url });
  await labeler.register();

  await t.step("backfill labels each active organization once", async () => {
    await labeler.start();
    await labeler.reaches({ [river.did]: "high-quality", [meadow.did]: "standard", [heath.did]: "standard" });
    assert.equal((await labeler.published()).length, 3);
  });

  await t.step("reconciliation repairs a missed edit and a missed deletion", async () => {
    await labeler.stop();
    await labeler.start({ RECONCILE_INTERVAL_MS: "1000" });
    await river.putProfile("likely-test");
    await meadow.remove(ORGANIZATION);
    await labeler.reaches({ [river.did]: "likely-test", [heath.did]: "standard" });
  });

  await t.step("a repository that the PDS refuses to list is not taken for an empty one", async () => {
    await heath.server.deactivateAccount({});
    // Two repairs in turn show that a whole round has passed.
    for (const tier of ["standard", "high-quality"]) {
      await river.putProfile(tier);
      await labeler.reaches({ [river.did]: tier, [heath.did]: "standard" });
    }
    assert.equal(await labeler.historyOf(heath), "standard");
  });
});
