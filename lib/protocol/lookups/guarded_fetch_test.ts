import assert from "node:assert/strict";
import tls from "node:tls";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { describeError } from "@/lib/base/errors.ts";
import { isPublicAddress } from "@/lib/base/hosts.ts";
import { createGuardedFetch, guardFor, RefusedAddress } from "./guarded_fetch.ts";
import { createDidResolver, lookUpIdentity } from "./identity.ts";

const limits = () => ({ signal: AbortSignal.timeout(20_000), maxBytes: 100 });
const toLoopback = () => Promise.resolve([{ address: "127.0.0.1", family: 4 }]);

Deno.test("isPublicAddress knows the special ranges", () => {
  const special = "0.0.0.0 10.1.1.1 100.64.0.1 127.0.0.1 169.254.1.1 172.16.0.1 192.168.1.1 198.18.0.1 " +
    "203.0.113.1 224.0.0.1 :: ::1 ::ffff:10.0.0.1 ::a00:1 64:ff9b::a00:1 2002:a00:1:: fc00::1 fe80::1";
  assert.deepEqual(special.split(" ").filter(isPublicAddress), []);
  assert.ok(["93.184.216.34", "2606:2800:220:1::1"].every(isPublicAddress));
});

Deno.test("the guard keeps every spelling of a private address from being dialled", async () => {
  let requests = 0;
  await using server = serveOnLoopback(() => new Response(`${++requests}`));
  const guarded = createGuardedFetch({ ...guardFor({ ALLOW_PRIVATE_NETWORK: false }), resolve: toLoopback });
  for (const host of ["127.0.0.1", "2130706433", "0x7f.1", "localhost", "public.sample"]) {
    await assert.rejects(guarded(`http://${host}:${server.port}/`, limits()), RefusedAddress, host);
  }
  const did = `did:web:localhost%3A${server.port}`;
  await assert.rejects(createDidResolver(server.url, guarded)(did), RefusedAddress);
  assert.equal(requests, 0);
});

Deno.test("the guard dials the address that it checked, and checks every redirect", async () => {
  const paths = [];
  await using server = serveOnLoopback(({ url }) => {
    const { pathname, searchParams } = new URL(url);
    paths.push(pathname);
    const location = pathname === "/loop" ? "/loop" : searchParams.get("to");
    return location ? new Response(null, { status: 302, headers: { location } }) : new Response("here");
  });
  let checks = 0;
  let allowed = Infinity;
  const guarded = createGuardedFetch({ allowsAddress: () => ++checks <= allowed, resolve: toLoopback });
  const start = `http://localhost:${server.port}`;
  assert.equal(await (await guarded(`${start}/a?to=/b`, limits())).text(), "here");
  await assert.rejects(guarded(`${start}/loop`, limits()), /Too many redirects/);
  await assert.rejects(guarded(`${start}/a?to=ftp://localhost/`, limits()), RefusedAddress);
  allowed = checks + 1;
  await assert.rejects(guarded(`${server.url}/a?to=/private`, limits()), RefusedAddress);
  assert.ok(!paths.includes("/private"));
});

Deno.test("the guard caps size and time", async () => {
  await using server = serveOnLoopback(({ url }) =>
    new Response(url.endsWith("big") ? "x".repeat(101) : new ReadableStream())
  );
  const guarded = createGuardedFetch({ allowsAddress: () => true });
  await assert.rejects(guarded(`${server.url}/big`, limits()), /longer than 100 bytes/);
  const hanging = guarded(`${server.url}/hang`, { maxBytes: 100, signal: AbortSignal.timeout(50) });
  await assert.rejects(hanging, (error) => /timed out|timeout|abort/i.test(describeError(error)));
});

Deno.test("the guard makes no TLS socket for a site that cannot be reached, since Deno would keep it", async () => {
  await using server = serveOnLoopback(() => new Response("in the clear"));
  const guarded = createGuardedFetch({
    allowsAddress: () => true,
    resolve: (host) => host === "dead.sample" ? Promise.reject(new Error("No such host")) : toLoopback(),
  });
  const [{ connect }, named] = [tls, []];
  tls.connect = (options) => named.push(options.servername) && connect(options);
  try {
    await assert.rejects(guarded(`https://dead.sample:${server.port}/`, limits()), /No such host/);
    await assert.rejects(guarded(`https://plain.sample:${server.port}/`, limits()), /SSL/);
  } finally {
    tls.connect = connect;
  }
  assert.deepEqual(named, ["plain.sample"]);
});

Deno.test("lookUpIdentity reads a did:web document", async () => {
  await using server = serveOnLoopback(() =>
    Response.json({
      id: did,
      service: [{
        id: "#atproto_pds",
        type: "AtprotoPersonalDataServer",
        serviceEndpoint: "https://pds.sample/",
      }],
    })
  );
  const did = `did:web:localhost%3A${server.port}`;
  const resolver = createDidResolver(
    server.url,
    createGuardedFetch({ allowsAddress: () => true, resolve: toLoopback }),
  );
  assert.equal((await lookUpIdentity(resolver, did)).url, "https://pds.sample");
});
