import assert from "node:assert/strict";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { servePlc } from "@/demo/plc_server.ts";
import { describeError } from "@/lib/base/errors.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { sampleDid } from "@/tests/support/records.ts";
import { OAuthProver } from "./oauth.ts";

Deno.test("sign-in does not reach a server that a DID document places on a private network", async () => {
  let requests = 0;
  await using pds = serveOnLoopback(() => new Response(`${++requests}`, { status: 404 }));
  const begin = async (address, ALLOW_PRIVATE_NETWORK) => {
    await using plc = servePlc(() => address);
    const prover = new OAuthProver(loadSettings({ PLC_URL: plc.url, ALLOW_PRIVATE_NETWORK }));
    return await prover.begin({ did: sampleDid(1), state: "s", site: "https://labels.example" }).catch(
      describeError,
    );
  };
  assert.match(await begin(pds.url.replace("http", "https"), "false"), /127.0.0.1 is not a public address/);
  await begin(pds.url, "false");
  assert.equal(requests, 0);
  await begin(pds.url, "true");
  assert.ok(requests > 0);
});
