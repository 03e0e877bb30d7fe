import assert from "node:assert/strict";
import { audit } from "@/lib/operations/audit/audit.ts";
import { bytesToSign, openSigningLine, SigningClient } from "@/lib/protocol/labels/shared_signing.ts";
import { loadLibsecp256k1, signingWith } from "@/lib/protocol/labels/libsecp256k1.ts";
import { Rig } from "@/tests/support/engine.ts";
import { newOrg, sampleDid, SIGNING_KEY } from "@/tests/support/records.ts";

const COUNT = 300;
const sign = signingWith(await loadLibsecp256k1(), SIGNING_KEY);

async function labelAll(rig, helper) {
  rig.engine.scribe.helper = helper;
  await rig.send(...Array.from({ length: COUNT }, (_, n) => newOrg(sampleDid(n))));
  assert.equal((await audit(rig.db)).problem, null);
  return rig.history().length;
}

Deno.test("the writer signs just what the helper has not, and every row gets its own signature", async () => {
  using rig = await Rig.open();
  let [asked, byHelper, byWriter] = [0, 0, 0];
  const { signer } = rig.engine;
  const ownSign = signer.sign;
  signer.sign = (bytes) => {
    byWriter += Number(!/^assay-(seal|head):/.test(new TextDecoder().decode(bytes)));
    return ownSign(bytes);
  };
  const ask = (items) => {
    if (++asked === 2) return () => undefined;
    byHelper += items.length;
    return () => items.map((item) => sign(bytesToSign(item)));
  };
  assert.equal(await labelAll(rig, { ask }), COUNT);
  assert.ok(asked > 2 && byHelper > 0 && byWriter > 0);
  assert.equal(byHelper + byWriter, 2 * COUNT);
});

Deno.test("signatures that were asked for in a batch that was undone are not used for the rows that replace them", async () => {
  using rig = await Rig.open();
  let [asked, saved] = [0, 0];
  const run = rig.db.run.bind(rig.db);
  rig.db.run = (sql, ...values) => {
    if (sql.startsWith("INSERT INTO subjects") && ++saved === 200) throw new Error("planted");
    return run(sql, ...values);
  };
  const ask = (items) => {
    asked++;
    return () => items.map((item) => sign(bytesToSign(item)));
  };
  assert.equal(await labelAll(rig, { ask }), COUNT);
  assert.ok(asked > 10, "the batch was tried again, one subject at a time");
});

Deno.test("a helper that never answers holds up no label", async () => {
  using rig = await Rig.open();
  const [asking, silent] = openSigningLine();
  const helper = new SigningClient(asking);
  assert.equal(await labelAll(rig, helper), COUNT);
  helper.close();
  silent.port.close();
});
