import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { canonicalJson, sha256 } from "@/lib/base/hash.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { importDatabases } from "@/lib/operations/import/import.ts";
import { restoreBackup } from "@/lib/operations/recovery/restore.ts";
import { linkOf, signedReceiptBytes } from "@/lib/protocol/labels/public_ledger.ts";
import { storeReport } from "@/lib/store/decisions/reports.ts";
import { recordDecision, recordNote } from "@/lib/store/ledger/ledger.ts";
import { readReceiptRow } from "@/lib/store/ledger/read.ts";
import { removeSeals } from "@/lib/store/ledger/sealed_rows.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { Rig } from "@/tests/support/engine.ts";
import { problemOf } from "@/tests/support/forgery.ts";
import { writeLegacyLabels } from "@/tests/support/legacy.ts";
import { ROOT, tempFolder } from "@/tests/support/process.ts";
import { identityMessage, LABELER_DID, newOrg, sampleDid } from "@/tests/support/records.ts";

const [a, b] = [1, 2].map(sampleDid);
const REFUSED = /was changed outside Assay, so nothing was signed/;
const OTHER_KEY = { SIGNING_KEY: "09".repeat(32) };

async function twoOrganizations(env?, path?) {
  const rig = await Rig.open(env, path);
  for (const did of [a, b]) await rig.send(newOrg(did));
  return rig;
}

/** A copy of the first receipt with one more label, as the import writes it. */
function appendLabelled(rig, changes = {}) {
  const { id: _id, format: _format, labels: [{ seq: _seq, ...label }], ...receipt } = rig.receipts()[0];
  recordDecision(rig.db, {
    ...receipt,
    inputs: null,
    labels: [{ ...label, val: "likely-test" }],
    ...changes,
  });
}

Deno.test("a label that was added with no key fails the audit, and is never signed", async () => {
  const forgeries = {
    "an unsigned import": appendLabelled,
    "the same with the seals removed": (rig) => [appendLabelled(rig), removeSeals(rig.db)],
    "a label past a counter that was set back": ({ db }) =>
      db.exec(
        `INSERT INTO labels SELECT 3, src, uri, cid, 'likely-test', neg, cts, exp, zeroblob(64), NULL, 1, 1
               FROM labels WHERE seq = 1; UPDATE sqlite_sequence SET seq = 2 WHERE name = 'labels'`,
      ),
    "a trigger that rewrites the next label": ({ db }) =>
      db.exec(
        "CREATE TRIGGER x AFTER INSERT ON labels BEGIN UPDATE labels SET val = 'draft' WHERE seq = new.seq; END",
      ),
  };
  for (const [name, tamper] of Object.entries(forgeries)) {
    using rig = await twoOrganizations();
    rig.db.transaction(() => tamper(rig));
    assert.notEqual(await problemOf(rig.db), "passed", name);
    await assert.rejects(rig.send(newOrg(sampleDid(3))), REFUSED, name);
    await assert.rejects(rig.restart(), REFUSED, name);
    await assert.rejects(rig.restart(OTHER_KEY), REFUSED, name);
    assert.ok(rig.history().slice(2).every(({ sig }) => sig.every((byte) => byte === 0)), name);
  }
});

Deno.test("a database of format 1 is vouched for once, and cutting it back does not earn a second time", async () => {
  using folder = tempFolder();
  const released = gunzipSync(Deno.readFileSync(`${ROOT}tests/fixtures/format_1.db.gz`));
  const path = folder.file("assay.db", released);
  {
    using rig = await Rig.open({}, path);
    await rig.restart();
    const { problem, notes } = await audit(rig.db);
    assert.deepEqual([problem, notes.map(({ kind }) => kind)], [null, ["vouch"]]);
  }
  using rig = Object.assign(new Rig(), { db: openForWriting(folder.file("assay.db", released)) });
  assert.match(await problemOf(rig.db), /seal is missing/);
  await assert.rejects(rig.restart(), REFUSED);
  await assert.rejects(rig.restart(), /delete \S+\.trusted\. Otherwise restore a backup/);
});

Deno.test("a receipt that the key signed, but that does not follow the one before, fails the audit", async () => {
  using rig = await twoOrganizations();
  const body = canonicalJson({ ...rig.receipts()[0], salt: "another" });
  const hash = sha256(body);
  const link = linkOf(null, { id: 1, hash, note: null });
  const sig = await rig.engine.signer.sign(signedReceiptBytes(1, hash));
  rig.db.run(
    "UPDATE receipts SET body = ?, hash = unhex(?), link = unhex(?), sig = ? WHERE id = 1",
    body,
    hash,
    link,
    sig,
  );
  assert.equal(await problemOf(rig.db), "Receipt 2: it does not follow the receipt before it");
});

Deno.test("what the key signed still fails the audit if it breaks the ledger's rules", async () => {
  const purge = { kind: "purge", of: a, receipts: [1] };
  const cases = [
    [(rig) => appendLabelled(rig), /has more than one active tier/],
    [
      (rig) => recordNote(rig.db, purge, { src: LABELER_DID, now: rig.now }),
      /inputs of receipt 1, which are still there/,
    ],
    [(rig) => {
      const { facts, valueIds } = readReceiptRow(rig.db, 1);
      const label = {
        ...rig.receipts()[0].labels[0],
        seq: undefined,
        uri: `at://${a}/x.y.z/self`,
        val: "standard",
      };
      appendLabelled(rig, {
        status: "quarantine",
        inputs: { facts, valueIds: JSON.parse(valueIds) },
        labels: [label],
      });
    }, /it was withheld, yet gives a label/],
  ];
  for (const [write, problem] of cases) {
    using rig = await twoOrganizations();
    await rig.engine.write(() => write(rig));
    assert.match(await problemOf(rig.db), problem);
  }
});

Deno.test("a backup that is signed throughout by another key is refused", async () => {
  using folder = tempFolder();
  using forger = await twoOrganizations(OTHER_KEY);
  await forger.db.copyTo(folder.file("forged.db"));
  using own = await Rig.open({ DB_PATH: folder.file("assay.db") });
  await assert.rejects(
    restoreBackup(folder.file("forged.db"), own.config),
    /is not SIGNING_KEY or a key that/,
  );
  assert.ok(!existsSync(folder.file("assay.db")));
  assert.match(await problemOf(forger.db), /signed with another key/);
});

Deno.test("an import that fails has not taken the database over", async () => {
  using folder = tempFolder();
  using rig = await twoOrganizations();
  await writeLegacyLabels(folder.file("labels.db"), [[1, a, "standard"]]);
  const before = rig.history();
  await assert.rejects(
    importDatabases(rig.db, { ...rig.config, ...OTHER_KEY }, { labels: folder.file("labels.db") }),
    /already given out/,
  );
  assert.deepEqual(rig.history(), before);
});

Deno.test("a commit is on the disk before its label is streamed", () => {
  using folder = tempFolder();
  using db = openForWriting(folder.file("assay.db"));
  const FULL = 2;
  assert.equal(db.value("PRAGMA synchronous"), FULL);
});

Deno.test("deleting an account erases the text of reports by it and about it, and of no others", async () => {
  using rig = await twoOrganizations();
  for (const [reportedBy, did] of [[a, b], [b, a], [b, b]]) {
    await rig.engine.write(({ db }) =>
      storeReport(db, {
        reportedBy,
        subject: did,
        about: did,
        did,
        reasonType: "x",
        reason: "Private words",
        createdAt: rig.now,
      })
    );
  }
  await rig.send(identityMessage(a, "deleted"));
  assert.deepEqual(rig.db.column("SELECT reason FROM reports ORDER BY id"), ["", "", "Private words"]);
});
