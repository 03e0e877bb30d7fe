import assert from "node:assert/strict";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { createGuardedFetch } from "./guarded_fetch.ts";
import { checkUrl } from "./url_check.ts";

Deno.test("checkUrl sorts answers into ok, hard and temporary", async () => {
  await using site = serveOnLoopback(({ url, method }) => {
    const [head, get] = new URL(url).pathname.slice(1).split("-").map(Number);
    return new Response(null, { status: method === "HEAD" ? head : get });
  });
  const guarded = createGuardedFetch({ allowsAddress: () => true });
  const cases = {
    "200-500": "ok",
    "404-200": "ok",
    "405-206": "ok",
    "403-403": "ok",
    "404-404": "hard",
    "410-410": "hard",
    "302-302": "hard",
    "500-500": "temporary",
    "429-429": "temporary",
  };
  for (const [path, outcome] of Object.entries(cases)) {
    assert.equal((await checkUrl(guarded, `${site.url}/${path}`, 20_000)).outcome, outcome, path);
  }
});

Deno.test("checkUrl tells a name that does not exist from a resolver that is down", async () => {
  const outcome = async (resolve, timeout = 20_000) =>
    (await checkUrl(
      createGuardedFetch({ allowsAddress: () => false, resolve }),
      "http://localhost:1/",
      timeout,
    )).outcome;
  const failing = (code) => () => Promise.reject(Object.assign(new Error(code), { code }));
  assert.equal(await outcome(failing("ENOTFOUND")), "hard");
  assert.equal(await outcome(failing("EAI_AGAIN")), "temporary");
  assert.equal(await outcome(() => new Promise(() => {}), 20), "temporary");
});
