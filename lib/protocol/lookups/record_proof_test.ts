import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Secp256k1Keypair } from "@atproto/crypto";
import { getRecords, MemoryBlockstore, Repo } from "@atproto/repo";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { servePlc } from "@/demo/plc_server.ts";
import { cidOf } from "@/lib/protocol/events/reading.ts";
import { PROFILE, sampleDid } from "@/tests/support/records.ts";
import { createGuardedFetch, guardFor } from "./guarded_fetch.ts";
import { createDidResolver } from "./identity.ts";
import { proveRecord } from "./record_proof.ts";

const did = sampleDid(1);
const value = { $type: PROFILE, displayName: "Alderwick River Trust" };

Deno.test("only a proof that the author signed says what a record is now", async () => {
  const [author, stranger] = await Promise.all(
    ["03", "05"].map((byte) => Secp256k1Keypair.import(byte.repeat(32))),
  );
  let car;
  await using pds = serveOnLoopback(() => new Response(car));
  await using plc = servePlc(() => pds.url, author.did());

  async function prove(
    record,
    { key = author, owner = did, cid = cidOf(value), ALLOW_PRIVATE_NETWORK = true } = {},
  ) {
    const path = { collection: PROFILE, rkey: "self" };
    const store = new MemoryBlockstore();
    const repo = await Repo.create(store, owner, key, record ? [{ action: "create", ...path, record }] : []);
    car = Buffer.concat(await Array.fromAsync(getRecords(store, repo.cid, [path])));
    const guardedFetch = createGuardedFetch(guardFor({ ALLOW_PRIVATE_NETWORK }));
    const ways = { guardedFetch, resolveDid: createDidResolver(plc.url, guardedFetch) };
    const proof = await proveRecord(ways, { uri: `at://${did}/${PROFILE}/self`, cid, value });
    return proof.reason ?? proof.state;
  }

  const edited = { ...value, displayName: "Other" };
  assert.deepEqual(
    [
      await prove(value),
      await prove(edited),
      await prove(null),
      await prove(value, { cid: null }),
      await prove(edited, { cid: null }),
    ],
    ["current", "changed", "deleted", "current", "changed"],
  );
  assert.match(await prove(value, { key: stranger }), /not signed by the author/);
  assert.match(await prove(value, { owner: sampleDid(2) }), /not signed by the author/);
  assert.match(await prove(value, { ALLOW_PRIVATE_NETWORK: false }), /not a public address/);
});
