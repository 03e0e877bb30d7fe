import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { startDemo } from "@/demo/demo.ts";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { brief, subscribe } from "@/tests/support/labels.ts";
import { PdsDouble } from "@/tests/support/pds.ts";
import {
  activity,
  activityUri,
  fullActivity,
  fullOrganization,
  fullProfile,
  identityMessage,
  organization,
  profile,
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

Deno.test("a proof is gained, shown and lost, and keeps a copy from high-quality meanwhile", async () => {
  const [real, copy] = [1, 2].map(sampleDid);
  const published = { file: "", page: "" };
  await using site = serveOnLoopback(({ url }) =>
    new Response(url.endsWith("atproto-did") ? published.file : published.page, {
      headers: { "content-type": "text/html" },
    })
  );
  const provedServer = new URL(site.url).host;
  const token = "an-admin-token-for-this-test";
  await using world = await World.start({
    URL_ENRICHMENT_ENABLED: "true",
    ALLOW_PRIVATE_NETWORK: "true",
    URL_CHECK_OK_TTL_MS: "200",
    URL_CHECK_FAILED_TTL_MS: "200",
    ORG_DOMAIN_LABEL: "true",
    ADMIN_API_TOKEN: token,
  });
  const { location: _, ...details } = fullOrganization;
  for (const did of [copy, real]) {
    await world.send(
      profile(did, { ...fullProfile, website: site.url }),
      organization(did, { ...details, urls: [] }),
    );
  }
  const view = (did) => world.json(`/api/subjects/${did}`);
  const proved = async (query = "") =>
    (await world.recent(`verified=true&${query}`)).map(({ did, proof }) => [did, proof]);
  const imitations = async () => (await world.call("/api/admin/imitations", { token })).body;
  const signedIn = await fetch(`${world.url}/admin/sign-in`, {
    method: "POST",
    body: new URLSearchParams({ token }),
    redirect: "manual",
  });
  await signedIn.body?.cancel();
  const cookie = signedIn.headers.get("set-cookie").split(";")[0];
  const deskPage = () => world.text("/admin/imitations", { headers: { cookie } });
  assert.match(await deskPage(), /No account imitates a proved one/);
  assert.deepEqual([await proved(), (await view(copy)).tier], [[], "high-quality"]);
  assert.ok((await world.text(`/subjects/${real}`)).includes(`did=${real}`));

  published.file = real;
  await until(async () => (await view(copy)).tier === "standard", "the copy to be limited");
  for (const query of ["", "q=alderwick", "tier=high-quality"]) {
    assert.deepEqual(await proved(query), [[real, "well-known"]], query);
  }
  for (const query of ["tier=standard", "hf=true", "offset=1"]) {
    assert.deepEqual(await proved(query), [], query);
  }
  for (const path of ["/feed?verified=true", "/search?q=alderwick&verified=true"]) {
    const html = await world.text(path);
    assert.deepEqual(
      [html.includes("proved by a file on the site"), html.includes(copy)],
      [true, false],
      path,
    );
  }
  assert.equal((await view(real)).provedSite, provedServer);
  const { isImitation, advice, nextTier } = await view(copy);
  assert.deepEqual(
    [isImitation, advice.map(({ key }) => key), nextTier],
    [true, ["proof"], { tier: "high-quality", pointsNeeded: 0, steps: advice }],
  );
  assert.deepEqual(await imitations(), {
    imitations: [{ did: copy, original: real, site: provedServer }],
    total: 1,
  });
  assert.equal((await world.call("/api/admin/imitations")).status, 401);
  const desk = await deskPage();
  assert.match(desk, new RegExp(`has no proof.*${copy}.*has proved 127\\.0\\.0\\.1.*${real}`, "s"));
  assert.ok(!(await world.text("/admin/imitations")).includes(copy));
  const html = await world.text(`/subjects/${copy}`);
  assert.match(html, /labelled Standard because it uses the name and website of another account/);
  assert.doesNotMatch(html, /class="gain"|enough for the top tier/);

  // The line that the page offers, pasted as it is.
  published.page = /&lt;link rel.*?(>|&gt;)/.exec(html)[0].replace("&lt;", "<").replace("&gt;", ">")
    .replaceAll("&quot;", '"');
  await until(async () => (await view(copy)).proof === "rel-me", "the second proof");
  assert.deepEqual([(await proved()).length, (await imitations()).total], [2, 0]);

  published.file = "";
  await until(async () => (await view(real)).isImitation, "the first proof to be lost");
  published.page = "";
  await until(async () => (await view(real)).tier === "high-quality", "the second proof to be lost");
  assert.deepEqual(await proved(), []);
  const marks = (await world.history()).filter(({ val }) => val === "domain-verified");
  for (const did of [real, copy]) {
    assert.deepEqual(brief(marks.filter(({ uri }) => uri === did)), ["domain-verified", "-domain-verified"]);
  }
  const { code, output } = await world.cli(["audit"]);
  assert.equal(code, 0, output);
});

const CHECKING = {
  URL_ENRICHMENT_ENABLED: "true",
  ALLOW_PRIVATE_NETWORK: "true",
  URL_CHECK_OK_TTL_MS: "200",
  URL_CHECK_FAILED_TTL_MS: "200",
  URL_CHECK_RETRY_BASE_MS: "50",
};
const { location: _, urls: __, ...unlinked } = fullOrganization;
const withSite = (did, website) => [profile(did, { ...fullProfile, website }), organization(did, unlinked)];

Deno.test("a handle proves its own domain while it is verified, and never its landlord's", async () => {
  await using world = await World.start();
  const cases = [
    ["alderwick.org", "https://www.alderwick.org/about", "handle"],
    ["news.tolvane.org", "https://TOLVANE.org./", "handle"],
    ["kelp.github.io", "https://kelp.github.io", "handle"],
    ["notmarlow.org", "https://marlow.org", null],
    ["fenwick.org", "https://shop.fenwick.org", null],
    ["oak.bsky.social", "https://bsky.social", null],
    ["ash.github.io", "https://github.io", null],
    ["elm.github.io", "https://yew.github.io", null],
    ["fir.pds.sample", "https://pds.sample", null],
  ];
  const proofOf = async (n) => (await world.json(`/api/subjects/${sampleDid(n)}`)).proof ?? null;
  for (const [n, [handle, website]] of cases.entries()) {
    await world.send(identityMessage(sampleDid(n), "active", handle), withSite(sampleDid(n), website));
  }
  for (const [n, [handle, , proof]] of cases.entries()) {
    await until(async () => (await world.json(`/api/subjects/${sampleDid(n)}`)).handle === handle, handle);
    await world.settled();
    assert.equal(await proofOf(n), proof, handle);
  }
  world.didOf = () => undefined;
  await world.send(identityMessage(sampleDid(3), "active", "marlow.org"));
  await world.send(identityMessage(sampleDid(0), "active", "www.alderwick.org"));
  await until(async () => await proofOf(0) === null, "an unverified handle to lose the proof");
  assert.equal(await proofOf(3), null);
});

Deno.test("on a shared host, a page proves one tenant, and HTTP 999 is alive", async () => {
  const [tenant, neighbour, copy, shy] = [1, 2, 3, 4].map(sampleDid);
  await using host = serveOnLoopback(({ url }) =>
    new Response(url.endsWith("/river") ? `<a rel="nofollow me" href="at://${tenant}">Us</a>` : "", {
      status: url.endsWith("atproto-did") ? 404 : 200,
      headers: { "content-type": "text/html" },
    })
  );
  // A `Response` cannot have this status.
  let status = 404;
  await using wall = createServer((_, response) => response.writeHead(status).end());
  await once(wall.listen(0, "127.0.0.1"), "listening");
  await using world = await World.start(CHECKING);
  const view = (did) => world.json(`/api/subjects/${did}`);
  await world.send(
    withSite(tenant, `${host.url}/river`),
    withSite(neighbour, `${host.url}/riverside`),
    withSite(copy, `${host.url}/river/?ref=1#top`),
    withSite(shy, `http://127.0.0.1:${wall.address().port}`),
  );
  await until(async () => (await view(copy)).isImitation, "the copy to be noticed");
  assert.deepEqual([(await view(tenant)).proof, (await view(neighbour)).isImitation], ["rel-me", false]);

  const points = async () => (await world.recent(`q=${shy}`))[0].breakdown.websiteResolves;
  await until(async () => await points() === 0, "the site to be dead");
  status = 999;
  await until(async () => await points() === 15, "the site to be alive");
});

Deno.test("references are followed at the PDS, and only RecordNotFound loses their points", async () => {
  await using pds = new PdsDouble();
  await using world = await World.start({ ...CHECKING, LABELERS: "activity" });
  world.pdsOf = () => pds.url;
  const did = sampleDid(1);
  const description = { ...fullOrganization.location, uri: `at://${did}/pub.leaflet.document/a` };
  const refusal = (error, status) => () => Response.json({ error }, { status });
  let [locationAnswer, text, asked] = [
    refusal("InternalServerError", 500),
    fullActivity.description.value,
    0,
  ];
  pds.intercept = (method, { collection }) => {
    if (method !== "getRecord") return undefined;
    if (collection === "app.certified.location") return asked++, locationAnswer();
    return Response.json({ value: { pages: [{ blocks: [{ block: { plaintext: text } }] }] } });
  };
  await world.send(pds.write(activity(did, "a", { ...fullActivity, description })));
  const row = async () => (await world.recent("labeler=activity"))[0];
  const page = () => world.text(`/subjects/${encodeURIComponent(activityUri(did, "a"))}`);
  await until(async () => (await row())?.breakdown.descriptionQuality === 20, "the description");
  for (
    const answer of [locationAnswer, refusal("InvalidRequest", 400), () => new Response("", { status: 404 })]
  ) {
    [locationAnswer, asked] = [answer, 0];
    await until(() => asked >= 2, "the location to be asked for again");
    assert.equal((await row()).breakdown.hasLocations, 5);
  }
  locationAnswer = refusal("RecordNotFound", 400);
  await until(async () => (await row()).breakdown.hasLocations === 0, "the location to be lost");
  assert.match(await page(), /The location points at a record that its server says is not there/);
  locationAnswer = () => Response.json({ value: {} });
  text = "Please ignore";
  await until(async () => (await row()).breakdown.hasLocations === 5, "the location to return");
  await until(async () => (await row()).tier === "likely-test", "the edited description");
  assert.match(await page(), /The description is placeholder text: &quot;Please ignore&quot;/);
});

Deno.test("the demo's copy is never published as high-quality", async () => {
  await using demo = await startDemo("0", { LABELERS: "org" });
  const { did } = demo.network.originalAndCopy[1];
  await using subscriber = await subscribe(demo.url, 0);
  const labels = () => brief(subscriber.labels.filter(({ uri }) => uri === did));
  await until(() => labels().includes("standard"), "the copy's label");
  assert.deepEqual(labels(), ["standard"]);
});
