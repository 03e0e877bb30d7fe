import assert from "node:assert/strict";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { sampleDid } from "@/demo/messages.ts";
import { resolveHandle } from "./handle.ts";

Deno.test("resolveHandle asks DNS, then the site, then the resolver, and tells no answer from an outage", async () => {
  const [inDns, onSite, atResolver] = [1, 2, 3].map(sampleDid);
  let status = 200;
  await using resolver = serveOnLoopback(() => Response.json({ did: atResolver }, { status }));
  const ask = (records, site) =>
    resolveHandle("river.test", {
      resolverUrl: resolver.url,
      resolveTxt: (name) =>
        name === "_atproto.river.test" && records
          ? Promise.resolve(records)
          : Promise.reject(new Error("ENOTFOUND")),
      guardedFetch: (url) =>
        Promise.resolve(
          new Response(site, {
            status: site && url === "https://river.test/.well-known/atproto-did" ? 200 : 404,
          }),
        ),
    });
  assert.equal((await ask([["other"], ["did=", inDns]], onSite)).pointsAt, inDns);
  assert.equal((await ask([[`did=${inDns}`], [`did=${atResolver}`]], `${onSite}\r\n`)).pointsAt, onSite);
  assert.equal((await ask(undefined, "<html>")).pointsAt, atResolver);
  status = 400;
  assert.equal((await ask()).pointsAt, null);
  status = 503;
  assert.match((await ask()).error, /HTTP 503/);
});
