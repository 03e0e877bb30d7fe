import assert from "node:assert/strict";
import { cidForLex } from "@atproto/lex-cbor";
import { jsonToLex } from "@atproto/lex-json";
import { cidOf } from "@/lib/protocol/events/reading.ts";
import { createVerifier } from "@/lib/protocol/labels/signer.ts";
import { bundleOf, readReceiptRow } from "@/lib/store/ledger/read.ts";
import { Rig } from "@/tests/support/engine.ts";
import { forge, problemOf } from "@/tests/support/forgery.ts";
import { newOrg, PUBLIC_KEY, sampleDid } from "@/tests/support/records.ts";
import { assuranceOf } from "./assurance.ts";
import { verifyBundle } from "./verify.ts";

const verifier = await createVerifier(PUBLIC_KEY);

async function honestBundle() {
  using rig = await Rig.open();
  await rig.send(newOrg(sampleDid(1)));
  return bundleOf(rig.db, readReceiptRow(rig.db, 1));
}
const honest = await honestBundle();
const verifyForged = async (change) => await verifyBundle(await forge(honest, change), verifier);
const reword = ({ inputs }) => inputs.records[1].value.displayName = "Alderwick Lake Trust";

Deno.test("the key cannot sign a result that does not follow from the author's words", async () => {
  assert.deepEqual(await verifyForged(() => {}), { replay: "replayed", cids: ["recomputed", "recomputed"] });
  const cases = [
    [({ receipt }) => receipt.verdict.score++, /another verdict/],
    [({ receipt }) => receipt.tier = "standard", /its tier does not follow/],
    [({ receipt }) => receipt.labels[0].val = "likely-test", /a label does not follow/],
    [({ receipt }) => receipt.labels[0].uri = sampleDid(2), /a label does not follow/],
    [({ receipt }) => receipt.subject = sampleDid(2), /another subject's/],
    [
      ({ inputs: { records: [first] } }) => first.uri = first.uri.replace(sampleDid(1), sampleDid(2)),
      /not a record of its/,
    ],
    [reword, /are not those that its CID names/],
  ];
  for (const [change, problem] of cases) await assert.rejects(verifyForged(change), problem);
});

Deno.test("a CID that cannot be recomputed is said to be so", async () => {
  const cases = {
    absent: ({ inputs }) => inputs.records[1].cid = null,
    unconfirmed: ({ inputs }) => inputs.records[1].cidIsUnconfirmed = true,
    unchecked: ({ receipt }) => delete receipt.format,
  };
  for (const [expected, change] of Object.entries(cases)) {
    const verified = await verifyForged((bundle) => [reword(bundle), change(bundle)]);
    assert.deepEqual(verified.cids, ["recomputed", expected]);
    assert.match(assuranceOf(honest, verified).notRecomputed.join(), /^The CID of \S+profile\/self, as /);
  }
});

Deno.test("a record that only the second encoder takes has its CID recomputed", async () => {
  const value = { ...honest.inputs.records[1].value, extra: { constructor: "x" } };
  assert.equal(cidOf(value), undefined);
  const cid = `${await cidForLex(jsonToLex(value))}`;
  const { cids } = await verifyForged(({ inputs }) => Object.assign(inputs.records[1], { value, cid }));
  assert.deepEqual(cids, ["recomputed", "recomputed"]);
});

Deno.test("a local identity's receipts still verify once an account has replaced it", async () => {
  using rig = await Rig.open({ DID: "did:web:localhost", SIGNING_KEY: "09".repeat(32) });
  await rig.send(newOrg(sampleDid(1)));
  rig.db.run("UPDATE meta SET value = 'true' WHERE key = 'did_is_local'");
  await rig.restart();
  assert.equal(await problemOf(rig.db), "passed");
  await rig.send();
  assert.equal(await problemOf(rig.db), "passed");
  const bundle = bundleOf(rig.db, readReceiptRow(rig.db, 1));
  assert.match(
    assuranceOf(bundle, await verifyBundle(bundle, verifier)).notRecomputed.join(),
    /labels are retired/,
  );
});
