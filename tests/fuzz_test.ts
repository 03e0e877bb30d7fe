import assert from "node:assert/strict";
import * as fc from "fast-check";
import { audit } from "@/lib/operations/audit/audit.ts";
import { Rig } from "@/tests/support/engine.ts";
import { subscribe } from "@/tests/support/labels.ts";
import {
  activity,
  fullActivity,
  fullOrganization,
  fullProfile,
  newOrg,
  organization,
  post,
  profile,
  sampleDid,
  SIGNING_KEY,
} from "@/tests/support/records.ts";
import { World } from "@/tests/support/world.ts";

/** The value with any of its parts, at any depth, replaced by any JSON. */
function mutated(value) {
  const anything = fc.oneof(fc.jsonValue({ maxDepth: 3 }), fc.string({ unit: "binary" }));
  const kept = Array.isArray(value)
    ? fc.tuple(...value.map(mutated))
    : value && typeof value === "object"
    ? fc.record(Object.fromEntries(Object.entries(value).map(([key, part]) => [key, mutated(part)])))
    : fc.constant(value);
  return fc.oneof({ arbitrary: kept, weight: 14 }, { arbitrary: anything, weight: 1 });
}

Deno.test("no event, however damaged, stops the engine or spoils the ledger", async () => {
  using rig = await Rig.open({ LABELERS: "org,activity,drift" });
  const did = sampleDid(1);
  const samples = [
    profile(did, fullProfile),
    organization(did, fullOrganization),
    activity(did, "a", fullActivity),
    post(did, "a", 'He said "the dam has cracked" today'),
  ];
  const events = await fc.sample(fc.oneof(...samples.map(mutated)), { seed: 5, numRuns: 1500 });
  for (const [n, event] of events.entries()) {
    if (typeof event?.record?.rev === "string") event.record.rev = `${n}`.padStart(5, "0");
    await rig.send(event?.type ? event : { event });
  }
  assert.equal(rig.engine.context.tally.failed, 0);
  const { problem, replayed } = await audit(rig.db);
  assert.deepEqual([problem, replayed > 100], [null, true]);
});

Deno.test("no query gives a server error or a secret, and limits are refused clearly", async () => {
  const secrets = {
    ADMIN_API_TOKEN: "admin-secret",
    TAP_ADMIN_PASSWORD: "tap-secret",
    HF_TOKEN: "hf_secret",
    LABELER_PASSWORD: "app-secret",
  };
  await using world = new World({ ...secrets, LABELERS: "org,activity,drift", STREAM_MAX_SUBSCRIBERS: "1" });
  await world.start({ HF_ENDPOINT_URL: `${world.tap.url}/none` });
  await world.send(newOrg(sampleDid(1)));
  const odd = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.double().map(String),
    fc.constantFrom("*", "%", "\0", "at://", "did:", "-1", "1e99", "__proto__", "drift", sampleDid(1)),
  );
  const paths =
    "/ /feed /check /docs /clusters /api/recent /api/stats /api/clusters /metrics /health/extended /health/preflight /health/bake /xrpc/com.atproto.label.queryLabels";
  const open = "/subjects/ /badge/ /api/subjects/ /api/receipts/ /api/clusters/ /labels/ /xrpc/";
  const path = fc.oneof(
    fc.constantFrom(...paths.split(" ")),
    fc.tuple(fc.constantFrom(...open.split(" ")), odd, fc.constantFrom("", "%", "%ff", "/a/b")).map((
      [start, text, end],
    ) => start + encodeURIComponent(text) + end),
  );
  const query = fc.dictionary(
    fc.constantFrom(
      ..."limit offset q tier hf labeler cursor uriPatterns sources hours binHours mode".split(" "),
    ),
    odd,
  );
  for (const [target, params] of await fc.sample(fc.tuple(path, query), { seed: 6, numRuns: 600 })) {
    const response = await fetch(`${world.url}${target}?${new URLSearchParams(params)}`);
    const text = await response.text();
    assert.notEqual(response.status, 500, `${response.url}\n${world.service.stderr.slice(-900)}`);
    assert.doesNotMatch(text, new RegExp(`[-_]secret|${SIGNING_KEY}`));
  }
  assert.doesNotMatch(world.service.output, new RegExp(`[-_]secret|${SIGNING_KEY}`));
  await using _first = await subscribe(world.url);
  await assert.rejects(subscribe(world.url));
});
