import assert from "node:assert/strict";
import { assertSigned, brief, subscribe } from "@/tests/support/labels.ts";
import { PdsDouble } from "@/tests/support/pds.ts";
import {
  fullOrganization,
  fullProfile,
  identityMessage,
  LABELER_DID,
  newOrg,
  ORGANIZATION,
  organization,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";
import { pause, until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const did = sampleDid(1);

Deno.test("an organization is followed from its first record to its account's deletion", async (t) => {
  await using pds = new PdsDouble();
  await using world = await World.start({
    TAP_ADMIN_PASSWORD: "s3cret",
    ALLOW_PRIVATE_NETWORK: "true",
    TRUSTED_PDS_HOSTS: "127.0.0.1",
  }, { password: "s3cret" });
  world.pdsOf = () => pds.url;
  const send = (...messages) => world.send(pds.write(...messages));
  await using subscriber = await subscribe(world.url);
  const tiers = async () => (await world.recent()).map(({ tier }) => tier);

  await t.step("a profile alone gets no label", async () => {
    await send(profile(did, fullProfile));
    assert.deepEqual([await world.query(), await tiers()], [[], []]);
  });

  await t.step("the organization record brings one label, on the bare DID", async () => {
    await send(organization(did, fullOrganization));
    const [{ sig: _sig, cts, ...label }, ...others] = await world.query();
    assert.deepEqual([label, others], [{ ver: 1, src: LABELER_DID, uri: did, val: "high-quality" }, []]);
    const [{ breakdown, ...item }] = await world.recent();
    assert.equal(breakdown.trustedPds, 10);
    assert.deepEqual(item, {
      id: 1,
      did,
      rkey: "self",
      uri: `at://${did}/${ORGANIZATION}/self`,
      displayName: "Alderwick River Trust",
      handle: null,
      website: "alderwick.sample",
      proof: null,
      isImitation: false,
      score: 110,
      tier: "high-quality",
      testSignals: [],
      validationNotes: [],
      labeledAt: cts,
      hfLabel: null,
      hfScore: null,
    });
  });

  await t.step("a restart changes nothing", async () => {
    await using before = await subscribe(world.url, 0);
    await before.reach(1);
    const recent = await world.recent();
    await world.restart();
    assert.equal((await before.closed).code, 1001);
    await world.settled();
    assert.deepEqual(await world.recent(), recent);
  });

  await t.step("an invalid edit is salvaged and rescored", async () => {
    await send(organization(did, { organizationType: ["nonprofit"], urls: "none" }));
    const [{ score, validationNotes }] = await world.recent();
    assert.deepEqual([score, validationNotes], [80, [
      'A link is not in a usable form, and was ignored: "none"',
    ]]);
  });

  await t.step("an inactive account is hidden and keeps its label", async () => {
    for (const status of ["deactivated", "suspended", "takendown"]) {
      await send(identityMessage(did, status));
      assert.deepEqual([await tiers(), (await world.json("/api/stats")).stats.total], [[], 0]);
      assert.doesNotMatch(await world.text("/") + await world.text("/feed"), /Alderwick/);
      await send(identityMessage(did, "active"));
      await until(async () => (await tiers()).join() === "high-quality", "its PDS to be asked");
    }
  });

  await t.step("edits and deletions replace the label", async () => {
    await send(profile(did, PROFILES["likely-test"]));
    await send(profile(did, null));
    await send(organization(did, null));
    assert.deepEqual(await tiers(), []);
    await send(organization(did, fullOrganization));
    await send(identityMessage(did, "deleted"));
    const history = await world.history();
    await assertSigned([...history, ...subscriber.labels]);
    assert.equal(
      brief(history).join(" "),
      "high-quality -high-quality likely-test -likely-test standard -standard standard -standard",
    );
    assert.deepEqual(brief(await world.query()), ["-high-quality", "-likely-test", "-standard"]);
    assert.deepEqual(await tiers(), []);
  });
});

Deno.test("PDS look-ups run side by side, and a label waits for one only so long", async () => {
  await using world = await World.start({ TEST_PDS_HOSTS: "*.test.sample", PDS_WAIT_MS: "2500" });
  const silent = sampleDid("silent");
  const answer = Promise.withResolvers();
  world.pdsOf = async (asked) => {
    await (asked === silent ? answer.promise : pause(400));
    return "https://pds1.test.sample";
  };
  await world.send(newOrg(silent), newOrg(did));
  assert.deepEqual((await world.history()).map(({ uri, val }) => [uri, val]), [
    [did, "likely-test"],
    [silent, "high-quality"],
  ]);
  answer.resolve();
  await until(async () => (await world.recent("tier=likely-test")).length === 2);
});
