import { canonicalJson } from "@/lib/base/hash.ts";
import { type JsonObject, parseOr } from "@/lib/base/json.ts";
import { fold } from "@/lib/base/text/clean.ts";
import { readingOf, wholeValueOf } from "@/lib/protocol/events/reading.ts";
import { kindOf, KINDS } from "@/lib/store/sqlite/collections.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** The part of format 2 that concerns accounts, records, decisions and the ledger. */
export const FORMAT_2_FACTS = `
  ALTER TABLE accounts RENAME TO format_1_accounts;
  CREATE TABLE accounts (
    account_id INTEGER PRIMARY KEY,
    did TEXT NOT NULL UNIQUE,
    handle TEXT,
    status TEXT NOT NULL DEFAULT 'active',
    pds_state TEXT, -- pending, ok or failed; NULL while no look-up is wanted
    pds_url TEXT,
    pds_failures INTEGER NOT NULL DEFAULT 0,
    pds_due_at INTEGER,
    sync_state TEXT, -- pending until the account's records are first listed, then ok, behind or failed
    sync_failures INTEGER NOT NULL DEFAULT 0,
    sync_due_at INTEGER,
    claimed_handle TEXT, -- the DID document's; it becomes handle once it resolves back
    handle_failures INTEGER NOT NULL DEFAULT 0,
    handle_due_at INTEGER,
    doubts INTEGER NOT NULL DEFAULT 0, -- rises with each event that calls for a check
    listed_rev TEXT, -- events up to this revision are older than the last listing
    has_returned INTEGER NOT NULL DEFAULT 0 -- Tap has yet to be told
  ) STRICT;
  INSERT INTO accounts (did, handle, status, pds_state, pds_url, pds_failures, pds_due_at, sync_state, sync_failures, sync_due_at)
    SELECT * FROM format_1_accounts;
  DROP TABLE format_1_accounts;
  UPDATE accounts SET claimed_handle = handle, handle = NULL, pds_due_at = iif(pds_state IS NULL, NULL, 1)
    WHERE handle IS NOT NULL;
  UPDATE accounts SET sync_due_at = 1 WHERE sync_due_at IS NOT NULL OR status <> 'active';
  -- Format 1 never asked about an account that had only a profile.
  INSERT INTO accounts (did, pds_state, pds_due_at, sync_due_at)
    SELECT DISTINCT did, 'pending', 1, 1 FROM records WHERE value IS NOT NULL
    ON CONFLICT DO UPDATE SET pds_state = 'pending', pds_due_at = 1, sync_due_at = 1
    WHERE pds_state IS NULL AND status <> 'deleted';
  INSERT OR IGNORE INTO accounts (did) SELECT did FROM records;
  CREATE UNIQUE INDEX accounts_by_handle ON accounts (handle) WHERE handle IS NOT NULL;
  CREATE INDEX accounts_by_handle_due ON accounts (handle_due_at, claimed_handle) WHERE handle_due_at IS NOT NULL;
  CREATE INDEX accounts_returned ON accounts (did) WHERE has_returned;
  CREATE INDEX accounts_to_backfill ON accounts (did) WHERE sync_state = 'pending';
  CREATE INDEX accounts_by_pds_due ON accounts (pds_due_at) WHERE pds_due_at IS NOT NULL;
  CREATE INDEX accounts_by_sync_due ON accounts (sync_due_at, pds_url, pds_state) WHERE sync_due_at IS NOT NULL;

  DROP INDEX records_by_template;
  ALTER TABLE records RENAME TO format_1_records;
  CREATE TABLE records (
    id INTEGER PRIMARY KEY,
    account_id INTEGER NOT NULL,
    kind TEXT NOT NULL, -- its collection, or a letter for one of the usual three
    collection TEXT AS (CASE kind ${
  [...KINDS].map(([name, kind]) => `WHEN '${kind}' THEN '${name}'`).join(" ")
} ELSE kind END),
    rkey TEXT NOT NULL,
    rev TEXT NOT NULL, -- empty for a record that was only listed or imported
    value_id INTEGER, -- NULL is a tombstone
    is_cited INTEGER NOT NULL DEFAULT 0, -- a receipt refers to that value
    is_live INTEGER NOT NULL DEFAULT 0, -- it was seen being written or deleted, not merely found so
    template TEXT, -- equal among records that differ only by a counter
    UNIQUE (account_id, kind, rkey)
  ) STRICT;
  CREATE INDEX records_by_template ON records (account_id, template) WHERE template IS NOT NULL;

  CREATE TABLE record_values (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    record_id INTEGER NOT NULL,
    cid TEXT,
    matches_cid INTEGER NOT NULL,
    reading TEXT, -- NULL where nothing was cut. It precedes the whole, so that reading it does not load that
    whole TEXT NOT NULL -- canonical JSON
  ) STRICT;
  CREATE INDEX record_values_by_record ON record_values (record_id);

  -- A JSON list, one for each record in facts. NULL where the values and CIDs stand in facts themselves.
  ALTER TABLE receipt_inputs ADD COLUMN value_ids TEXT;
  UPDATE receipt_inputs SET facts = NULL WHERE withdrawn;
  ALTER TABLE receipt_inputs DROP COLUMN withdrawn;
  DROP INDEX receipt_inputs_by_did;
  ALTER TABLE receipt_inputs DROP COLUMN did;

  ALTER TABLE due ADD COLUMN turn INTEGER NOT NULL DEFAULT 0; -- how many of the account's subjects were queued before
  ALTER TABLE due ADD COLUMN failures INTEGER NOT NULL DEFAULT 0;
  CREATE INDEX due_by_turn ON due (awaits_pds, turn, due_at);

  ALTER TABLE subjects ADD COLUMN gone INTEGER NOT NULL DEFAULT 0; -- its record is deleted, which also hides it
  UPDATE subjects SET gone = 1 WHERE hidden AND did NOT IN (SELECT did FROM accounts WHERE status <> 'active');
  -- Format 1's reset cleared the flag, though no decision of ours had replaced the imported one.
  UPDATE subjects SET imported = 1 WHERE receipt_id IS NULL AND NOT imported;
  UPDATE subjects SET name = substr(name, 1, 299) || '…' WHERE length(name) > 300;
  UPDATE withheld SET name = substr(name, 1, 299) || '…' WHERE length(name) > 300;

  CREATE TABLE rejections (
    labeler TEXT NOT NULL,
    subject TEXT NOT NULL,
    tier TEXT NOT NULL, -- none for the withdrawal of a label
    reason TEXT NOT NULL, -- why it was in quarantine
    PRIMARY KEY (subject, labeler, tier)
  ) STRICT, WITHOUT ROWID;
  INSERT INTO rejections SELECT labeler, subject, tier, reason FROM withheld WHERE state = 'rejected';

  -- The subjects whose standing labels were changed within the guard's window.
  CREATE TABLE recent_changes (
    labeler TEXT NOT NULL,
    subject TEXT NOT NULL,
    changed_at INTEGER NOT NULL,
    PRIMARY KEY (labeler, subject)
  ) STRICT, WITHOUT ROWID;
  DELETE FROM budget_uses WHERE budget = 'mass-change';

  -- After a restore: where subscribers may hold labels that the log has lost.
  CREATE TABLE unsure_labels (
    did TEXT NOT NULL,
    subject TEXT NOT NULL,
    labeler TEXT NOT NULL,
    label_uri TEXT NOT NULL,
    record_uri TEXT NOT NULL,
    is_refused INTEGER NOT NULL DEFAULT 0, -- the backup's tier has been replaced since, and its return rejected
    PRIMARY KEY (did, subject, labeler, label_uri)
  ) STRICT, WITHOUT ROWID;

  -- A hash of the rows of each table that public answers read. The meta key "seal" holds their signature.
  CREATE TABLE seals (name TEXT PRIMARY KEY, seal BLOB NOT NULL) STRICT;
`;

export function moveRecordValues(db: Database): void {
  for (const collection of db.column<string>("SELECT DISTINCT collection FROM format_1_records")) {
    db.run(
      `INSERT INTO records (id, account_id, kind, rkey, rev, template, is_live)
       SELECT format_1_records.rowid, account_id, ?, rkey, rev, template, value IS NULL
       FROM format_1_records JOIN accounts USING (did) WHERE collection = ?`,
      kindOf(collection),
      collection,
    );
  }
  for (const id of db.column<number>("SELECT rowid FROM format_1_records WHERE value IS NOT NULL")) {
    const row = db.get<{ cid: string | null; value: string }>(
      "SELECT cid, value FROM format_1_records WHERE rowid = ?",
      id,
    );
    const value = parseOr<JsonObject>(row?.value ?? "", {});
    const { reading, isCut } = readingOf(value);
    const { json, matchesCid } = wholeValueOf(value, row?.cid ?? null);
    const valueId = db.insert(
      "INSERT INTO record_values (record_id, cid, matches_cid, reading, whole) VALUES (?, ?, ?, ?, ?)",
      id,
      row?.cid ?? null,
      Number(matchesCid),
      isCut ? canonicalJson(reading) : null,
      json,
    );
    db.run("UPDATE records SET value_id = ? WHERE id = ?", valueId, id);
  }
  db.exec("DROP TABLE format_1_records");
  // Search took the handle from here, and takes it from the account now that it must be verified.
  for (
    const { id, name, uri } of db.all<{ id: number; name: string; uri: string }>(
      "SELECT id, name, uri FROM subjects",
    )
  ) {
    db.run("UPDATE subjects SET search_text = ? WHERE id = ?", fold(`${name}\n${uri}`), id);
  }
}
