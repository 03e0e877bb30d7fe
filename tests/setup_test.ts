import assert from "node:assert/strict";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { serveAccount } from "@/tests/support/account.ts";
import { newOrg, sampleDid } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

Deno.test("setup takes an account from nothing to a labeler that doctor passes", async () => {
  await using account = serveAccount();
  await using world = new World({
    RELAY_URL: account.url,
    DID: undefined,
    SIGNING_KEY: undefined,
    PLC_URL: account.url,
    PDS_URL: account.url,
    ALLOW_PRIVATE_NETWORK: "true",
  });
  // A proxy that forwards requests but not upgrades.
  await using proxy = serveOnLoopback(({ url }) =>
    world.url ? fetch(url.replace(proxy.url, world.url)) : new Response(null, { status: 502 })
  );
  const envFile = world.folder.file(".env", "# mine\nTRUSTED_PDS_BONUS=5\n");
  const savedKey = () => /^SIGNING_KEY=(\w{64})$/m.exec(Deno.readTextFileSync(envFile))[1];
  const setup = (password, endpoint, ...args) =>
    world.cli(["setup", "labeler.test", password, endpoint, ...args]);
  const failures = async () =>
    Object.fromEntries(
      JSON.parse((await world.cli(["doctor", "--json"])).stdout).checks.filter((c) =>
        c.status === "fail" && !c.code
      )
        .map((c) => [c.name, c.detail]),
    );

  const withAppPassword = await setup("app-pw", proxy.url);
  assert.equal(withAppPassword.code, 1);
  assert.match(
    withAppPassword.stderr,
    /^Warning: \S+ does not answer yet.*\nThat is an app password.*main password.*LABELER_PASSWORD.*\n$/,
  );
  const key = savedKey();
  assert.match((await setup("main-pw", proxy.url)).stderr, /again with --token/);
  assert.match(
    (await setup("main-pw", proxy.url, "--token", "BAD")).stderr,
    /The token was refused[^\n]*\n$/,
  );

  await world.start();
  await world.send(newOrg(sampleDid(1)));
  await until(() => /has no label key/.test(world.service.stderr));
  const before = await failures();
  assert.deepEqual(Object.keys(before), ["key", "service entry", "declaration", "stream"]);
  assert.match(before.stream, /forward WebSocket upgrades/);

  assert.equal((await setup("main-pw", world.url, "--token", "GOOD")).code, 0);
  assert.deepEqual(await failures(), {});
  assert.deepEqual([savedKey(), account.emails], [key, 1]);
  assert.deepEqual(Object.keys({ ...account.state.verificationMethods, ...account.state.services }), [
    "atproto",
    "atproto_label",
    "atproto_pds",
    "other",
    "atproto_labeler",
  ]);
  assert.match(Deno.readTextFileSync(envFile), /^# mine\nTRUSTED_PDS_BONUS=5\n/);
  assert.doesNotMatch(Deno.readTextFileSync(envFile), /-pw/);
  assert.equal(Deno.statSync(envFile).mode & 0o777, 0o600);
  assert.deepEqual(account.declaration.policies.labelValues, ["likely-test", "standard", "high-quality"]);

  await world.cli(["set-labels", "labeler.test", "app-pw"], {
    env: { LABELERS: "activity", APPEALS_ENABLED: "false" },
  });
  assert.deepEqual(account.declaration.policies.labelValues, [
    "pending",
    "high-quality",
    "standard",
    "draft",
    "likely-test",
  ]);
  assert.deepEqual(account.declaration.reasonTypes, []);

  // What the operator edits stays, and what was left alone follows the settings.
  const definition = (value) =>
    account.declaration.policies.labelValueDefinitions.find(({ identifier }) => identifier === value);
  const french = { lang: "fr", name: "Courant", description: "Un dossier ordinaire." };
  const forActivities = definition("standard").locales[0];
  definition("likely-test").defaultSetting = "hide";
  definition("high-quality").locales[0].description = "Our own words.";
  definition("standard").locales.push(french);
  account.declaration.policies.labelValues.push("!warn");
  await world.cli(["set-labels", "labeler.test", "app-pw"]);
  assert.deepEqual(
    [
      definition("likely-test").defaultSetting,
      definition("high-quality").locales[0].description,
      definition("standard").locales[1],
      account.declaration.policies.labelValues,
    ],
    ["hide", "Our own words.", french, ["likely-test", "standard", "high-quality", "!warn"]],
  );
  assert.notDeepEqual(definition("standard").locales[0], forActivities);
  await world.cli(["set-labels", "labeler.test", "app-pw", "--overwrite"]);
  assert.equal(definition("likely-test").defaultSetting, "warn");
});
