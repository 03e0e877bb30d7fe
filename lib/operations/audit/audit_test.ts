import assert from "node:assert/strict";
import { canonicalJson, sha256 } from "@/lib/base/hash.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { linkOf } from "@/lib/protocol/labels/public_ledger.ts";
import { readReceiptRow } from "@/lib/store/ledger/read.ts";
import { Rig } from "@/tests/support/engine.ts";
import {
  identityMessage,
  newOrg,
  profile,
  PROFILES,
  PUBLIC_KEY,
  sampleDid,
} from "@/tests/support/records.ts";
import { audit } from "./audit.ts";

/** Receipts 1 to 3 have labels 1 to 3, receipt 4 has labels 4 and 5, 5 is a purge, and receipt 6 has label 6. */
async function ledger() {
  const rig = await Rig.open();
  for (const n of [1, 2, 3]) await rig.send(newOrg(sampleDid(n)));
  await rig.send(profile(sampleDid(2), PROFILES["standard"]));
  await rig.send(identityMessage(sampleDid(3), "deleted"));
  rig.db.exec("PRAGMA foreign_keys = OFF");
  return rig;
}

Deno.test("audit counts purged and older-rule receipts apart from replayed ones", async () => {
  using rig = await ledger();
  const { head: _head, standing: _standing, ...result } = await audit(rig.db, { didKey: PUBLIC_KEY });
  assert.deepEqual(result, {
    ok: true,
    problem: null,
    receipts: 5,
    labels: 6,
    replayed: 4,
    purged: 1,
    imported: 0,
    olderRules: 0,
    cids: { recomputed: 6, notRecomputed: 0 },
    signingKey: PUBLIC_KEY,
    keyIsConfirmed: true,
    isSealed: true,
    notes: [],
  });
  orgLabeler.ruleVersion++;
  const older = await audit(rig.db).finally(() => orgLabeler.ruleVersion--);
  assert.deepEqual([older.replayed, older.olderRules], [0, 4]);
});

Deno.test("audit names the first changed, missing or reordered row", async () => {
  const swap = (table, key, a, b) =>
    [[a, 99], [b, a], [99, b]].map(([from, to]) =>
      `UPDATE ${table} SET ${key} = ${to} WHERE ${key} = ${from}`
    ).join(";");
  const cases = {
    "UPDATE receipts SET body = replace(unpacked(body), 'high-quality', 'standard') WHERE id = 2":
      /^Receipt 2: its content/,
    "DELETE FROM receipts WHERE id = 2": /^Receipt 2 is missing/,
    "DELETE FROM receipts WHERE id = 6; DELETE FROM labels WHERE seq = 6": /^Receipt 6 is missing/,
    [swap("receipts", "id", 1, 2)]: /^Receipt 1: .*reordered/,
    "UPDATE receipts SET sig = zeroblob(64), key_id = NULL WHERE id = 3": /^Receipt 3: its signature/,
    "UPDATE record_values SET whole = replace(whole, 'River', 'Lake') WHERE record_id = 4":
      /^Receipt 2: its inputs do not/,
    "DELETE FROM receipt_inputs WHERE receipt_id = 2": /^Receipt 2: its inputs are missing/,
    "UPDATE rule_configs SET config = replace(config, '10', '11')": /^Receipt 1: its config/,
    "UPDATE labels SET val = 'draft' WHERE seq = 5": /label 5 differs/,
    "UPDATE labels SET sig = zeroblob(64) WHERE seq = 2": /signature of label 2/,
    "DELETE FROM labels WHERE seq = 4": /label 4 is missing/,
    [swap("labels", "seq", 4, 5)]: /label 4 differs/,
    "INSERT INTO labels SELECT 7, src, 'did:example:x', cid, val, neg, cts, exp, sig, key_id, 1, 1 FROM labels WHERE seq = 1":
      /^Label 7 has no receipt/,
    "UPDATE labels SET newest = 0 WHERE seq = 1": /^Label 1 is wrongly marked/,
    "UPDATE subjects SET tier = 'likely-test' WHERE id = 1": /another tier than receipt 1/,
  };
  for (const [tampering, problem] of Object.entries(cases)) {
    using rig = await ledger();
    rig.db.exec(tampering);
    assert.match((await audit(rig.db, { didKey: PUBLIC_KEY })).problem ?? "passed", problem, tampering);
  }
});

Deno.test("a receipt that was rewritten and hashed again is not signed by a new key", async () => {
  using rig = await ledger();
  const body = canonicalJson({ ...rig.receipts()[4], verdict: rig.receipts()[0].verdict });
  const link = linkOf(readReceiptRow(rig.db, 5).link, { id: 6, hash: sha256(body), note: null });
  rig.db.run(
    "UPDATE receipts SET body = ?, hash = unhex(?), link = unhex(?) WHERE id = 6",
    body,
    sha256(body),
    link,
  );
  assert.match((await audit(rig.db)).problem, /^Receipt 6: its signature/);
  await assert.rejects(rig.restart({ SIGNING_KEY: "09".repeat(32) }), /changed outside Assay/);
});
