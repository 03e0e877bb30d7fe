import assert from "node:assert/strict";
import { cidForLex } from "@atproto/lex-cbor";
import { jsonToLex } from "@atproto/lex-json";
import { cidOf } from "@/lib/protocol/events/reading.ts";
import { createVerifier } from "@/lib/protocol/labels/signer.ts";
import { bundleOf, readReceiptRow } from "@/lib/store/ledger/read.ts";
import { Rig } from "@/tests/support/engine.ts";
import { forge, judgeAgain, problemOf } from "@/tests/support/forgery.ts";
import { newOrg, PROFILE, PUBLIC_KEY, sampleDid } from "@/tests/support/records.ts";
import { absentUris, assuranceOf } from "./assurance.ts";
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
    [({ receipt }) => receipt.labels[0].uri = `at://${sampleDid(1)}/x.y.z/self`, /a label does not follow/],
    [
      ({ receipt: { labels } }) => labels.push({ ...labels[0], neg: true, uri: sampleDid(2) }),
      /another account/,
    ],
    [({ receipt }) => receipt.labels[0].src = sampleDid(2), /another labeler/],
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

async function assuranceOfForged(change, proofs?) {
  const bundle = await forge(honest, change);
  return assuranceOf(bundle, await verifyBundle(bundle, verifier), proofs?.(bundle));
}

Deno.test("a label is not said to follow from a verdict that was withheld", async () => {
  const { proved, notRecomputed } = await assuranceOfForged(({ receipt }) => {
    receipt.status = "quarantine";
    receipt.labels[0].val = "likely-test";
  });
  assert.doesNotMatch(proved.join(), /labels/);
  assert.match(notRecomputed.join(), /^The label likely-test, as the decision was withheld/);
});

Deno.test("rule settings that are not the defaults are named as the labeler's word", async () => {
  const { labelersWord } = await assuranceOfForged((bundle) => {
    bundle.config.ORG_HIGH_QUALITY_SCORE = 100;
    judgeAgain(bundle);
  });
  assert.deepEqual(labelersWord.filter((line) => line.includes("default")), [
    "The rule setting ORG_HIGH_QUALITY_SCORE was 100, where the default is 70",
  ]);
});

Deno.test("a record that was left out is the labeler's word, until the PDS proves that there is none", async () => {
  const leaveOut = (bundle) => [bundle.inputs.records.pop(), judgeAgain(bundle)];
  const uri = `at://${sampleDid(1)}/${PROFILE}/self`;
  const listOf = async (state?) => {
    const proofs = (bundle) => [
      { state: "current" },
      ...absentUris(bundle).map((absent) => ({ state: absent === uri ? state : "deleted" })),
    ];
    const lists = await assuranceOfForged(leaveOut, state && proofs);
    return Object.keys(lists).filter((name) => lists[name].join().includes(uri));
  };
  assert.deepEqual(
    [await listOf(), await listOf("deleted"), await listOf("changed"), await listOf("unproved")],
    [["labelersWord"], ["proved"], ["notRecomputed"], ["notRecomputed"]],
  );
});
