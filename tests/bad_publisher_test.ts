import assert from "node:assert/strict";
import { activeLabels } from "@/tests/support/labels.ts";
import { NetworkWorld } from "@/tests/support/network_world.ts";
import { PdsDouble } from "@/tests/support/pds.ts";
import {
  activity,
  activityUri,
  fullActivity,
  fullOrganization,
  fullProfile,
  identityMessage,
  newOrg,
  organization,
  profile,
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";

Deno.test("one publisher holds up nobody else", async (t) => {
  await using slow = new PdsDouble();
  await using world = new NetworkWorld({ LABELERS: "org,activity" });
  const onSlowHost = Array.from({ length: 300 }, (_, n) => sampleDid(`slow ${n}`));
  const quick = sampleDid("quick");
  const answering = Promise.withResolvers();
  slow.intercept = () => answering.promise;
  world.pdsOf = (did) => onSlowHost.includes(did) ? slow.url : world.pds.url;
  world.pds.intercept = (method, { collection }) =>
    method === "listReposByCollection" && collection.endsWith("organization")
      ? Response.json({ repos: [...onSlowHost, quick].map((did) => ({ did })) })
      : undefined;
  world.pds.write(newOrg(quick));
  await world.start();

  await t.step(
    "an account is backfilled while a host with more accounts than places does not answer",
    async () => {
      await world.reach({ [quick]: "high-quality" });
      assert.ok(slow.requests.length <= 4, `${slow.requests.length} requests had gone to the slow host`);
      answering.resolve();
    },
  );

  await t.step("huge and odd records are judged by their start, and shown cut", async () => {
    const did = sampleDid("odd");
    const values = {
      marks: { title: `a${"\u0301".repeat(75_000)}${"\u0316".repeat(75_000)}` },
      expanding: { ...fullActivity, shortDescription: "\u3316".repeat(700_000) },
      wide: {
        ...Object.fromEntries(Array.from({ length: 50_000 }, (_, n) => [`a${n}`, n])),
        ...fullActivity,
      },
      long: { ...fullActivity, title: "Replanting the river banks ".repeat(33_000) },
    };
    await world.send(
      identityMessage(did, "active"),
      Object.entries(values).map(([rkey, value]) => activity(did, rkey, value, { live: false })),
    );
    const labels = activeLabels(await world.history());
    assert.deepEqual(Object.keys(values).filter((rkey) => !labels[activityUri(did, rkey)]), []);
    assert.equal(labels[activityUri(did, "wide")], "high-quality");
    assert.ok((await world.text("/?labeler=activity")).length < 100_000);

    const { receiptId } = await world.json(`/api/subjects/${activityUri(did, "long")}`);
    assert.equal(
      (await world.json(`/api/receipts/${receiptId}`)).inputs.records[0].value.title,
      values.long.title,
    );
    const verified = await world.cli(["verify", `${world.url}/api/receipts/${receiptId}`, "--json"]);
    assert.equal(JSON.parse(verified.stdout).replay, "replayed");
  });

  await t.step("a deleted account's words leave the file and its log while the service runs", async () => {
    const did = sampleDid("leaving");
    const holdsWords = () =>
      ["", "-wal"].some((suffix) =>
        /quagga/i.test(new TextDecoder("latin1").decode(Deno.readFileSync(world.env.DB_PATH + suffix)))
      );
    await world.send(
      world.pds.write(
        profile(did, { ...fullProfile, displayName: "Quagga Trust" }),
        organization(did, fullOrganization),
      ),
    );
    assert.ok(holdsWords());
    await world.send(world.pds.write(identityMessage(did, "deleted")));
    await until(() => !holdsWords(), "the words to be overwritten");
  });
});
