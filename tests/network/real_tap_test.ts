import assert from "node:assert/strict";
import WebSocketClient from "ws";
import { Labeler } from "@/tests/network/support/labeler.ts";
import { startRealTap, TAP_BIN } from "@/tests/network/support/real_tap.ts";
import { serveRelay } from "@/tests/network/support/relay.ts";
import { Stack } from "@/tests/network/support/stack.ts";
import { until } from "@/tests/support/wait.ts";

const TAP_ADMIN_PASSWORD = "s3cret";

Deno.test("the real Tap's retries, a wiped Tap and a new database leave the labels true", {
  ignore: !TAP_BIN,
}, async (t) => {
  await using stack = await Stack.start();
  await using tap = await startRealTap(stack, TAP_ADMIN_PASSWORD, { retry: "12s" });
  await using relay = serveRelay(stack);
  await using labeler = await Labeler.create(stack, {
    TAP_URL: tap.url,
    TAP_ADMIN_PASSWORD,
    RELAY_URL: relay.url,
    HANDLE_RESOLVER_URL: stack.pdsUrl,
  });
  await labeler.register();
  const [river, meadow, moor] = await Array.fromAsync(
    ["river", "meadow", "moor"],
    (name) => stack.createAccount(name),
  );
  const drained = async () => {
    await until(async () => await tap.unacked() === 0, "Tap's outbox to empty");
    await labeler.until(async () => (await labeler.json("/health")).dueSubjects === 0);
  };
  const eventsSeen = async () =>
    [...(await (await fetch(`${labeler.url}/metrics`)).text()).matchAll(/^assay_events_total\S+ (\d+)/gm)]
      .reduce((sum, [, count]) => sum + Number(count), 0);

  await t.step("an account stays deleted when its first events come again after the deletion", async () => {
    // A client that takes events and acknowledges none, as one that crashes does.
    const taken = [];
    const client = new WebSocketClient(`${tap.url}/channel`, { headers: tap.headers }).on(
      "message",
      (frame) => taken.push(frame),
    );
    await new Promise((resolve) => client.on("open", resolve));
    await river.becomeOrganization("high-quality");
    await until(() => taken.length >= 3, "the identity and both records");
    client.terminate();
    await river.delete();
    await labeler.start();
    await labeler.until(async () => await eventsSeen() >= 1);
    assert.ok(await tap.unacked() >= 3, "the deletion came before the retries");
    await drained();
    assert.ok(await eventsSeen() >= 4);
    assert.deepEqual([await labeler.historyOf(river), await labeler.listed()], ["", []]);
  });

  await t.step("an inactive account stays hidden when a wiped Tap calls it active", async () => {
    await meadow.becomeOrganization("high-quality");
    await moor.becomeOrganization("standard");
    await labeler.reaches({ [meadow.did]: "high-quality", [moor.did]: "standard" });
    await labeler.until(async () => (await labeler.json(`/api/subjects/${moor.did}`)).handle === moor.handle);
    await meadow.server.deactivateAccount({});
    await labeler.until(async () => (await labeler.listed()).join() === moor.did);
    const before = await eventsSeen();
    await tap.wipe();
    await tap.call("/repos/add", { dids: [river.did, meadow.did, moor.did] });
    await labeler.until(async () => {
      assert.deepEqual(await labeler.listed(), [moor.did]);
      return await eventsSeen() >= before + 4;
    });
    await drained();
    assert.deepEqual(await labeler.listed(), [moor.did]);
  });

  await t.step("a new database finds the accounts that Tap has already delivered", async () => {
    await labeler.stop();
    await labeler.start({ DB_PATH: labeler.folder.file("new.db") });
    await labeler.reaches({ [moor.did]: "standard" });
  });
});
