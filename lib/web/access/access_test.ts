import assert from "node:assert/strict";
import { proxyTrust } from "@/lib/config/parsers.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { declarationFor } from "@/lib/operations/setup/declaration.ts";
import { clientMetadata } from "@/lib/protocol/sign_in/client_metadata.ts";
import { ownPath } from "@/lib/web/routing/redirects.ts";
import { SignedCookie } from "./cookies.ts";
import { forwardedAddress } from "./rate_limits.ts";
import { accountCookie, moderatorOf, tokenCookie } from "./sessions.ts";
import { signInSite } from "./sign_in.ts";

const requestWith = (config, cookie = "", url = "http://localhost:8080/sign-in") => ({
  url: new URL(url),
  req: new Request(url, { headers: { cookie: cookie.split(";")[0] } }),
  state: { service: { config: { SIGNING_KEY: "key", ADMIN_DIDS: [], ...config } } },
});

Deno.test("TRUST_PROXY is a flag, a number of proxies or a header", () => {
  const headers = new Headers({
    "x-forwarded-for": "forged, 192.0.2.7:4711, 192.0.2.1",
    "fly-client-ip": "192.0.2.9",
  });
  const expected = {
    false: undefined,
    0: undefined,
    true: "192.0.2.1",
    2: "192.0.2.7",
    4: undefined,
    "Fly-Client-IP": "192.0.2.9",
  };
  for (const [setting, address] of Object.entries(expected)) {
    assert.equal(forwardedAddress(headers, proxyTrust.parse(setting)), address, setting);
  }
  for (const mistake of ["ture", "-1", "X Real IP"]) assert.ok(!proxyTrust.safeParse(mistake).success);
});

Deno.test("a session ends with its time, its secret or its place in ADMIN_DIDS, and is no other cookie", () => {
  const did = "did:example:heron";
  const account = accountCookie.issue(requestWith({}), { did });
  assert.equal(moderatorOf(requestWith({ ADMIN_DIDS: [did] }, account)).actor, did);
  assert.equal(moderatorOf(requestWith({}, account)), undefined);
  assert.equal(moderatorOf(requestWith({}, account.replace("assay_account", "assay_admin"))), undefined);
  const token = tokenCookie.issue(requestWith({ ADMIN_API_TOKEN: "a" }), {});
  assert.deepEqual(
    ["a", "b", undefined].map((ADMIN_API_TOKEN) =>
      moderatorOf(requestWith({ ADMIN_API_TOKEN }, token))?.actor
    ),
    ["token", undefined, undefined],
  );
  const ended = new SignedCookie({ ...accountCookie.kind, lifeMs: 0 }).issue(requestWith({}), { did });
  assert.equal(accountCookie.read(requestWith({}, ended)), undefined);
});

Deno.test("a form's way back cannot leave the site", () => {
  for (
    const given of ["https://other.example", "//other.example", "/\\other.example", "/\t/other.example", null]
  ) {
    assert.equal(ownPath(given, "/admin"), "/admin");
  }
  assert.equal(ownPath("/.//other.example/é?a=1#b", ""), "/other.example/%C3%A9?a=1#b");
});

Deno.test("sign-in returns to the configured https site or to loopback, and never to a request's own host", () => {
  assert.equal(signInSite(requestWith({})), "http://127.0.0.1:8080");
  assert.throws(() => signInSite(requestWith({}, "", "https://other.example/")), /NEXT_PUBLIC_SITE_URL/);
  for (const url of ["https://labels.example/", "http://10.0.0.1/sign-in"]) {
    const { client_id, redirect_uris } = clientMetadata(
      signInSite(requestWith({ NEXT_PUBLIC_SITE_URL: "https://labels.example" }, "", url)),
      "Assay",
    );
    assert.deepEqual([client_id, ...redirect_uris], [
      "https://labels.example/oauth-client-metadata.json",
      "https://labels.example/sign-in/callback",
    ]);
  }
});

Deno.test("the Bluesky app is offered reports on accounts and posts only where those are judged", () => {
  const offered = (LABELERS) =>
    declarationFor(loadSettings({ LABELERS })).subjectCollections.filter((name) =>
      /actor.profile$|feed.post$/.test(name) && name.startsWith("app.bsky.")
    );
  assert.deepEqual(["org", "activity", "drift"].map(offered), [["app.bsky.actor.profile"], [], [
    "app.bsky.feed.post",
  ]]);
});
