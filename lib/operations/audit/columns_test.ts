import assert from "node:assert/strict";
import { Database } from "@/lib/store/sqlite/database.ts";
import { Rig } from "@/tests/support/engine.ts";
import { problemOf } from "@/tests/support/forgery.ts";
import { tempFolder } from "@/tests/support/process.ts";
import {
  activity,
  fullActivity,
  fullProfile,
  newOrg,
  ORGANIZATION,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";

const ALL = "*";
/** What no public answer about a label reads. Every other column, and so any new one, must be caught below. */
const NOT_SERVED = {
  accounts:
    "pds_state pds_failures pds_due_at sync_state sync_failures sync_due_at claimed_handle handle_failures " +
    "handle_due_at doubts listed_rev has_returned",
  subjects: "review_at decision_hash",
  withheld: "name reason rule_id verdict decision_hash created_at review_at arrival",
  rejections: "reason",
  url_checks: "lane failures hard_failures failing_since due_at",
  records: "rev is_cited is_live template",
  labels: "key_id",
  test_marks: "created_at",
  action_subjects: ALL,
  actions: ALL,
  desk_handles: ALL,
  muted_reporters: ALL,
  budget_uses: ALL,
  // What was found reaches an answer only through a receipt and its subject's row.
  checks: ALL,
  site_claims: ALL,
  classification_waits: ALL,
  classifications: ALL,
  due: ALL,
  recent_changes: ALL,
  rejected_events: ALL,
  reports: ALL,
  requests: ALL,
  unsure_labels: ALL,
  used_tokens: ALL,
};
/** The observatory's statistics are public, and outside the ledger. docs/accountability.md says so. */
const OUTSIDE = /^(drift|sqlite)_/;
/** These show a search index, and hold nothing. */
const VIEWS = /_search_terms$/;
/** The row to alter, where it is not the first. */
const ROW = { meta: "key = 'did'", subjects: "id = 1" };

const [a, b, c, d] = [1, 2, 3, 4].map(sampleDid);

async function everyTableFilled() {
  const LABELERS = "org,activity";
  const rig = await Rig.open({ LABELERS });
  await rig.send(newOrg(a, "likely-test"));
  await rig.send(newOrg(b), newOrg(c), newOrg(d), activity(b, "x", fullActivity));
  await rig.command({ type: "pin", subject: b, tier: "standard", reason: "Checked" });
  await rig.command({ type: "mark", accounts: [a], reason: "Ours" });
  await rig.send();
  await rig.restart({ LABELERS, LABELER_EMIT_MODE: "quarantine" });
  await rig.send(profile(c, PROFILES["standard"]));
  await rig.command({ type: "reject", all: true });
  await rig.send(profile(d, PROFILES["standard"]));
  await rig.engine.write(({ db }) => db.run("UPDATE accounts SET handle = substr(did, 9) || '.sample'"));
  return rig;
}

function alterations(db) {
  const tables = db.column(
    "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type IN ('table', 'virtual')",
  );
  return tables.filter((table) => !OUTSIDE.test(table) && !VIEWS.test(table) && NOT_SERVED[table] !== ALL)
    .flatMap((table) => {
      if (table.endsWith("_search")) return `INSERT INTO ${table} (rowid, text) VALUES (1, 'planted')`;
      const columns = db.all("SELECT name, type, pk FROM pragma_table_info(?)", table);
      const key = columns.filter(({ pk }) => pk).map(({ name }) => name).join() || "rowid";
      const where = ROW[table] ?? `(${key}) = (SELECT ${key} FROM ${table} ORDER BY ${key} LIMIT 1)`;
      const others = (name, type) =>
        ({
          INTEGER: [`coalesce(${name}, 0) + 1000`],
          REAL: [`coalesce(${name}, 0) + 0.5`],
          BLOB: ["zeroblob(64)"],
        })[type] ?? [`coalesce(${name}, '') || 'x'`, `coalesce(${name}, '') || char(0)`];
      return [
        `DELETE FROM ${table} WHERE ${where}`,
        ...columns.filter(({ name }) => !NOT_SERVED[table]?.split(" ").includes(name))
          .flatMap(({ name, type }) =>
            others(`"${name}"`, type).map((other) =>
              `UPDATE ${table} SET "${name}" = ${other} WHERE ${where}`
            )
          ),
      ];
    });
}

Deno.test("audit fails when any column that a public answer reads is altered, or any row removed", async () => {
  using folder = tempFolder();
  using rig = await everyTableFilled();
  assert.equal(await problemOf(rig.db), "passed");
  await rig.db.copyTo(folder.file("sound.db"));
  const unnoticed = [];
  // It reads as the same collection, but no look-up finds it.
  const spelledOut = "UPDATE records SET kind = collection WHERE kind = 'p'";
  for (const sql of [...alterations(rig.db), spelledOut]) {
    Deno.copyFileSync(folder.file("sound.db"), folder.file("altered.db"));
    using db = new Database(folder.file("altered.db"));
    db.exec("PRAGMA foreign_keys = OFF; PRAGMA synchronous = OFF");
    if (db.run(sql) === 0) unnoticed.push(`No row for ${sql}`);
    else if (await problemOf(db) === "passed") unnoticed.push(sql);
  }
  assert.deepEqual(unnoticed, []);
});

Deno.test("a row that the key has sealed is still held to the ledger", async () => {
  const set = (assignment, id = 1) => `UPDATE subjects SET ${assignment} WHERE id = ${id}`;
  const cases = {
    [set("tier = 'standard'")]: /another tier than receipt 1/,
    [set("tier = 'standard', imported = 1")]: /another imported/,
    [set("score = score + 1")]: /another score/,
    [set("breakdown = '{}'")]: /another breakdown/,
    [set("name = 'Other'")]: /another name/,
    [set("uri = uri || 'x'")]: /another uri/,
    [set("signals = '[]'")]: /another signals/,
    [set("signals = json_set(signals, '$[0].text', 'other')")]: /another signals/,
    [set(`notes = '[{"code":"x","field":""}]'`)]: /another notes/,
    [set("label_uris = '[]'")]: /another label_uris/,
    [set("labeled_at = labeled_at + 1")]: /another labeled_at/,
    [set("hidden = 1")]: /another hidden/,
    [set("hidden = 1, gone = 1")]: /another gone/,
    [set(`did = 'did:x:y', uri = 'at://${a}/${ORGANIZATION}/self', label_uris = '["${a}"]'`)]:
      /another account's DID/,
    [set("website = 'other.sample'")]: /another website/,
    [set("search_text = 'other'")]: /another search_text/,
    [set("unlisted = 1")]: /another unlisted/,
    [set("hf_label = 'x'")]: /another classification/,
    [set("receipt_id = 2")]: /another receipt_id/,
    "DELETE FROM subjects": /is missing from subjects/,
    "UPDATE overrides SET reason = 'Other'": /another pin/,
    [`INSERT INTO test_marks VALUES ('${a}', 'x', 0)`]: /another pin/,
    "DELETE FROM overrides": /another pin/,
    [`INSERT INTO overrides VALUES ('${a}', '${a}', 'standard', 'x', NULL)`]: /another pin/,
    [
      `INSERT INTO subjects (labeler, subject, did, uri, name, search_text, hidden, unlisted, tier, score, breakdown,
        signals, notes, label_uris, labeled_at, decision_hash, imported)
       VALUES ('org', 'did:x:y', '', '', '', '', 0, 0, 'standard', 0, '{}', '[]', '[]', '[]', 0, '', 1)`
    ]: /^did:x:y is in subjects, but has no receipt/,
    "UPDATE labels SET newest = 0; INSERT INTO meta VALUES ('retired_seq', '4')": /marked as retired/,
    "UPDATE receipt_inputs SET facts = NULL WHERE receipt_id = 1": /^Receipt 1: its inputs are gone/,
    "UPDATE label_counts SET count = count + 1": /of label_counts has the wrong count/,
    "UPDATE listed_counts SET count = count + 1": /of listed_counts has the wrong count/,
  };
  for (const [sql, problem] of Object.entries(cases)) {
    using rig = await Rig.open();
    await rig.send(newOrg(a, "likely-test"));
    await rig.send(newOrg(b));
    await rig.command({ type: "pin", subject: b, tier: "standard", reason: "Checked" });
    await rig.send();
    await rig.engine.write(({ db }) => db.exec(sql));
    assert.match(await problemOf(rig.db), problem, sql);
  }
});

Deno.test("sealing a row again does not hide that it had been tampered with", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(a));
  rig.db.run("UPDATE accounts SET handle = 'someone.else'");
  await rig.engine.write(({ db }) => db.run("UPDATE accounts SET pds_url = 'https://moved.sample'"));
  assert.match(
    await problemOf(rig.db),
    new RegExp(`^The row ${a} of accounts was added, changed or removed outside Assay`),
  );
});

Deno.test("the seals stay the same size however often rows change, and a forged one is not signed", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(a));
  const size = () => rig.db.value("SELECT sum(length(seal)) FROM seals");
  const move = (n) =>
    rig.engine.write(({ db }) => db.run("UPDATE accounts SET pds_url = ?", `https://${n}.sample`));
  const [before, oldSeal] = [size(), rig.db.value("SELECT seal FROM seals WHERE name = 'accounts'")];
  for (let n = 0; n < 20; n++) await move(n);
  assert.deepEqual([size(), await problemOf(rig.db)], [before, "passed"]);

  rig.db.run("UPDATE seals SET seal = ? WHERE name = 'accounts'", oldSeal);
  assert.match(await problemOf(rig.db), /^The seal of accounts is not the one that was signed/);
  await assert.rejects(move(20), /changed outside Assay, so nothing was signed. The seal of accounts/);
  await assert.rejects(rig.restart(), /The seal of accounts/);
});

Deno.test("a stored record that is edited and judged again is caught by its CID", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(a));
  await rig.ingest(profile(a, { ...fullProfile, displayName: "Alderwick Meadow Trust" }));
  rig.db.run("UPDATE record_values SET whole = replace(whole, 'Meadow', 'Test')");
  assert.match(await problemOf(rig.db), /profile\/self or its CID was changed/);
  await rig.send();
  assert.match(await problemOf(rig.db), /^Receipt 2: the words of .* are not those that its CID names/);
});
