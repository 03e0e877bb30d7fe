import assert from "node:assert/strict";
import { createServer } from "node:http";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { sampleDid } from "@/demo/messages.ts";
import { createGuardedFetch, guardFor } from "./guarded_fetch.ts";
import { askSite } from "./site_proof.ts";
import { checkUrl } from "./url_check.ts";

const [did, other] = [1, 2].map(sampleDid);
const guardedFetch = createGuardedFetch(guardFor({ ALLOW_PRIVATE_NETWORK: true }));
const html = (body) => new Response(body, { headers: { "content-type": "text/html" } });

Deno.test("askSite believes the site itself, and nothing that merely passes through it", async () => {
  let pages = {};
  await using server = serveOnLoopback(({ url }) => {
    const { hostname, pathname } = new URL(url);
    return hostname === "elsewhere.localhost"
      ? html(`${did}\n<a rel=me href="at://${did}">`)
      : pages[pathname]?.() ?? new Response(null, { status: 404 });
  });
  const away = () => Response.redirect(`http://elsewhere.localhost:${server.port}/page`);
  const busy = () => new Response(null, { status: 503 });
  const link = `<a href='https://bsky.app/profile/${did}' REL="noopener me">Us</a>`;
  const cases = [
    ["well-known", { "/.well-known/atproto-did": () => new Response(`${did}\n`) }],
    ["dns", {}, [[`did=${did}`]]],
    ["rel-me", { "/page": () => html(link + " ".repeat(600_000)) }],
    ["rel-me", {
      "/page": () => Response.redirect(`http://www.river.localhost:${server.port}/page/en`),
      "/page/en": () => html(`<link rel=me href=at://${did}>`),
    }],
    [null, {
      "/.well-known/atproto-did": () => new Response(other),
      "/page": () => html(link.replace(did, other)),
    }],
    [null, {
      "/page": () =>
        html(
          `<!-- ${link} --><textarea>${link}</textarea><a href="at://${did}"><a rel="me ugc" href="at://${did}">`,
        ),
    }],
    [null, {
      "/page": () => html(`<a rel=me href="at://${did}x"><a rel=me href="https://x.org/?by=/${did}">`),
    }],
    [null, { "/.well-known/atproto-did": away, "/page": away }],
    [null, {
      "/page": () => Response.redirect(`http://river.localhost:${server.port}/tenant`),
      "/tenant": () => html(link),
    }],
    [undefined, { "/page": busy }],
    // The file or the record may be what holds the proof, so its silence is no answer.
    [undefined, { "/.well-known/atproto-did": busy, "/page": () => html("") }],
    [undefined, { "/page": () => html("") }, "ESERVFAIL"],
    ["rel-me", { "/.well-known/atproto-did": busy, "/page": () => html(link) }, "ESERVFAIL"],
    [
      null,
      { "/.well-known/atproto-did": () => html(" ".repeat(9000)), "/page": () => html("") },
      "ENOTFOUND",
    ],
    // Only the silence of the method that gave the proof keeps it.
    [null, { "/page": busy }, [], "well-known"],
    [undefined, { "/page": busy }, [], "rel-me"],
  ];
  for (const [index, [method, served, records = [], held]] of cases.entries()) {
    pages = served;
    const resolveTxt = (name) =>
      typeof records === "string"
        ? Promise.reject(Object.assign(new Error(records), { code: records }))
        : Promise.resolve(name === "_atproto.river.localhost" ? records : []);
    const result = await askSite({ url: `http://river.localhost:${server.port}/page`, did, held }, {
      guardedFetch,
      resolveTxt,
      timeoutMs: 20_000,
    });
    assert.equal(result.method, method, `case ${index}`);
  }
});

Deno.test("checkUrl takes HTTP 999 for a site that is alive", async () => {
  const server = createServer((_request, response) => response.writeHead(999, { connection: "close" }).end());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { outcome, detail } = await checkUrl(
    guardedFetch,
    `http://127.0.0.1:${server.address().port}/`,
    20_000,
  );
  await new Promise((resolve) => server.close(resolve));
  assert.deepEqual([outcome, detail], ["ok", "HTTP 999"]);
});
