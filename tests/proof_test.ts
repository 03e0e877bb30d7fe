import assert from "node:assert/strict";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { brief } from "@/tests/support/labels.ts";
import { fullOrganization, fullProfile, organization, profile, sampleDid } from "@/tests/support/records.ts";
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
