import assert from "node:assert/strict";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { brief } from "@/tests/support/labels.ts";
import {
  activity,
  fullActivity,
  fullOrganization,
  fullProfile,
  organization,
  profile,
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const CHECKING = {
  URL_ENRICHMENT_ENABLED: "true",
  ALLOW_PRIVATE_NETWORK: "true",
  URL_CHECK_RETRY_BASE_MS: "50",
  URL_CHECK_FAILED_TTL_MS: "50",
};
const withSite = (
  did,
  website,
) => [profile(did, { ...fullProfile, website }), organization(did, { ...fullOrganization, urls: [] })];

Deno.test("websites get their points at once, lose them when dead, and regain them by answering", async () => {
  const requests = [];
  const firstLabels = Promise.withResolvers();
  let status = 404;
  await using site = serveOnLoopback(async ({ method, url }) => {
    requests.push(`${method} ${new URL(url).pathname}`);
    await firstLabels.promise;
    return new Response(null, { status: url.endsWith("shy") && method === "GET" ? 200 : status });
  });
  const release = Promise.withResolvers();
  let hanging = 0;
  await using tarpit = serveOnLoopback(() => (hanging++, release.promise.then(() => new Response())));
  await using world = await World.start({
    ...CHECKING,
    URL_CHECK_TIMEOUT_MS: "120000",
    TEST_PDS_HOSTS: "test.sample",
  });
  const [a, b, shy, onTestPds] = [1, 2, 3, 4].map(sampleDid);
  world.pdsOf = (did) => did === onTestPds ? "https://test.sample" : "https://pds.sample";
  const points = async (did) => (await world.recent(`q=${did}`))[0].breakdown.websiteResolves;

  await world.send(
    Array.from({ length: 300 }, (_, n) => withSite(sampleDid(`slow${n}`), `${tarpit.url}/${n}`)).flat(),
  );
  await world.send(
    withSite(a, site.url),
    withSite(b, `${site.url}/#top`),
    withSite(shy, `${site.url}/shy`),
    withSite(onTestPds, `${site.url}/skip`),
  );
  assert.equal(await points(a), 15);
  firstLabels.resolve();
  await until(async () => await points(a) + await points(b) === 0);
  assert.equal(await points(shy), 15);
  assert.match((await world.recent(`q=${a}`))[0].validationNotes.join(), /website does not answer/);
  status = 200;
  await until(async () => await points(a) + await points(b) === 30);
  assert.ok(!requests.some((request) => request.endsWith("/skip")));
  assert.equal(hanging, 2);
  release.resolve();
});

Deno.test("the classifier is retried, cached by text, and believed only when confident", async () => {
  const texts = [];
  const refusals = [
    new Response(null, { status: 503 }),
    new Response(null, { status: 429, headers: { "retry-after": "1" } }),
  ];
  await using model = serveOnLoopback(async (request) => {
    const { inputs, parameters: { candidate_labels: [good, ...junk] } } = await request.json();
    assert.equal(request.headers.get("authorization"), "Bearer hf_secret");
    if (refusals.length > 0) return refusals.shift();
    texts.push(inputs);
    const best = /chorus/.test(inputs)
      ? [junk[1], 0.95]
      : /unsure/.test(inputs)
      ? [junk[0], 0.4]
      : [good, 0.9];
    return Response.json([{ label: best[0], score: best[1] }, { label: junk[2], score: 0.01 }]);
  });
  await using world = await World.start({
    LABELERS: "activity,org",
    HF_TOKEN: "hf_secret",
    HF_ENDPOINT_URL: model.url,
  });
  const did = sampleDid(1);
  const lyrics = { ...fullActivity, title: "Here comes the chorus of the summer song" };
  await world.send(
    activity(did, "a", lyrics),
    activity(did, "b", { ...fullActivity, title: "An unsure report from the upper river" }),
    profile(did, fullProfile),
    organization(did, fullOrganization),
  );
  await until(async () => (await world.json("/api/stats")).stats.hfCoverage.classified === 2);
  await until(async () => (await world.recent("labeler=org&hf=true")).length === 1);
  const items = (await world.recent("hf=true")).sort((x, y) => x.rkey.localeCompare(y.rkey));
  assert.deepEqual(items.map(({ tier, hfLabel, hfScore }) => [tier, hfLabel, hfScore]), [
    ["likely-test", "song lyrics or copypasta", 0.95],
    ["high-quality", "test or placeholder data", 0.4],
  ]);

  await world.send(activity(did, "a", { ...lyrics, rights: undefined }), activity(did, "copy", lyrics));
  await world.restart({ TRUSTED_PDS_BONUS: "5" });
  await world.settled();
  assert.equal(texts.length, 3);
  const history = await world.history();
  assert.deepEqual(brief(history.filter(({ uri }) => uri.endsWith("/a"))), [
    "high-quality",
    "-high-quality",
    "likely-test",
  ]);
  assert.deepEqual(brief(history.filter(({ uri }) => uri.endsWith("/copy"))), ["likely-test"]);
});
