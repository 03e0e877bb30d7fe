import assert from "node:assert/strict";
import { identityMessage, newOrg, profile, PROFILES, sampleDid } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const QUERY = "/xrpc/com.atproto.label.queryLabels";

Deno.test("the HTTP routes", async (t) => {
  await using world = await World.start();
  const odd = "did:example:River_2025%3A";
  const dids = [odd, ...Array.from({ length: 599 }, (_, n) => sampleDid(n))];
  await world.send(dids.flatMap((did) => newOrg(did)));
  await world.send(dids.slice(1, 51).map((did) => profile(did, PROFILES["standard"])));
  await world.send(
    profile(dids[1], { displayName: 'Ríoclaro 100% <script>alert("x")</script>' }),
    identityMessage(dids[2], "active", "eskerby.test"),
  );
  const answer = async (path, init?) => {
    const response = await fetch(`${world.url}${path}`, init);
    return {
      status: response.status,
      headers: response.headers,
      body: await response.json().catch(() => null),
    };
  };

  await t.step("a page gets all its styles in one request", async () => {
    const links = [...(await world.text("/")).matchAll(/rel="stylesheet" href="(.+?)"/g)];
    assert.equal(links.length, 1);
    const styles = await world.text(links[0][1]);
    assert.doesNotMatch(styles, /@import/);
    assert.match(styles, /:root \{.*\.receipt /s);
  });

  await t.step("queryLabels pages through each newest label once, the same way twice", async () => {
    const walk = await world.query({ limit: 7 });
    assert.equal(new Set(walk.map(({ uri, val }) => uri + val)).size, 650);
    assert.equal(walk.length, 650);
    assert.deepEqual(await world.query({ limit: 250 }), walk);
  });

  await t.step("queryLabels takes _, % and case literally", async () => {
    const count = async (params) => (await world.query(params)).length;
    const patterns = [
      odd,
      odd.toLowerCase(),
      "did:example:River_*",
      "did:example:Rive__*",
      "did:%",
      "did:*_2025*",
    ];
    assert.deepEqual(await Promise.all(patterns.map((p) => count({ uriPatterns: [p] }))), [1, 0, 1, 0, 0, 1]);
    assert.equal(await count({ uriPatterns: dids.slice(100, 125) }), 25);
    assert.equal(await count({ sources: [odd] }), 0);
    assert.equal((await world.json(QUERY)).labels.length, 50);
    assert.deepEqual(await world.json(`${QUERY}?uriPatterns=none`), { labels: [] });
  });

  await t.step("XRPC failures are XRPC errors", async () => {
    const cases = [
      [`${QUERY}?limit=251`, 400, "InvalidRequest"],
      [`${QUERY}?cursor=x`, 400, "InvalidRequest"],
      [`${QUERY}?${"uriPatterns=a&".repeat(251)}`, 400, "InvalidRequest"],
      ["/xrpc/com.atproto.label.subscribeLabels", 426, "InvalidRequest"],
      ["/xrpc/com.atproto.label.subscribeLabels", 405, "InvalidRequest", { method: "POST" }],
      ["/xrpc/com.example.nothing", 501, "MethodNotImplemented"],
      ["/xrpc/com.example.nothing", 501, "MethodNotImplemented", { method: "POST" }],
    ];
    for (const [path, status, error, init] of cases) {
      const actual = await answer(path, init);
      assert.deepEqual([actual.status, actual.body.error, typeof actual.body.message], [
        status,
        error,
        "string",
      ]);
    }
    assert.match((await world.json("/xrpc/_health")).version, /^\d+\.\d+\.\d+$/);
  });

  await t.step("/api/stats has orglabeler's shape", async () => {
    assert.deepEqual(await world.json("/api/stats"), {
      stats: {
        total: 600,
        byTier: { "high-quality": 550, "standard": 50, "likely-test": 0 },
        last24h: 600,
        last7d: 600,
        hfCoverage: { classified: 0, pending: 600, total: 600 },
      },
    });
  });

  await until(async () => (await world.recent("q=eskerby.test")).length > 0, "the handle to be verified");
  await t.step("/api/recent combines filters and takes any paging value", async () => {
    const cases = {
      "": [20, 600],
      "limit=2000": [600, 600],
      "limit=-1": [1, 600],
      "limit=x&offset=-3": [20, 600],
      "limit=2.9&offset=y": [2, 600],
      "limit=1e999&offset=590": [10, 600],
      "offset=99999999999999999999": [0, 600],
      "tier=pending": [0, 0],
      "tier=all": [20, 600],
      "tier=high_quality": [20, 550],
      "tier=nonsense&q=alderwick": [0, 0],
      "tier=standard&q=alderwick": [20, 49],
      "q=+RIOCLARO": [1, 1],
      "q=0%25": [1, 1],
      "q=r_v": [0, 0],
      "q=eskerby.test": [1, 1],
      [`q=${dids[9]}`]: [1, 1],
      "q=alderwick&hf=true": [0, 0],
    };
    for (const [query, expected] of Object.entries(cases)) {
      const { activities, total } = await world.json(`/api/recent?${query}`);
      assert.deepEqual([activities.length, total], expected, query);
    }
    const pages = await Promise.all([0, 300].map((offset) => world.recent(`limit=300&offset=${offset}`)));
    assert.equal(new Set(pages.flat().map(({ id }) => id)).size, 600);
  });

  await t.step("public routes, and their errors, can be read from any site", async () => {
    for (const path of ["/api/stats", "/api/recent", "/api/none", QUERY, `${QUERY}?limit=0`, "/health"]) {
      assert.equal((await answer(path)).headers.get("access-control-allow-origin"), "*", path);
      assert.equal((await answer(path, { method: "OPTIONS" })).status, 204, path);
    }
  });

  await t.step("pages keep a record's text as text", async () => {
    const html = await world.text("/feed?q=rioclaro");
    assert.match(html, /Ríoclaro 100% &lt;script/);
    assert.doesNotMatch(html, /<script>alert/);
    assert.equal((await answer("/no/such/page")).status, 404);
  });
});
