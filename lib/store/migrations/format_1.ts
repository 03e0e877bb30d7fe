/** Released, and so fixed. Times are Unix milliseconds unless a column says otherwise. */
export const FORMAT_1 = `
  CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT, WITHOUT ROWID;

  CREATE TABLE accounts (
    did TEXT PRIMARY KEY,
    handle TEXT,
    status TEXT NOT NULL DEFAULT 'active',
    pds_state TEXT, -- pending, ok or failed; NULL while no look-up is wanted
    pds_url TEXT,
    pds_failures INTEGER NOT NULL DEFAULT 0,
    pds_due_at INTEGER,
    sync_state TEXT, -- pending until the account's records are first listed, then ok or failed
    sync_failures INTEGER NOT NULL DEFAULT 0,
    sync_due_at INTEGER
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX accounts_by_sync_due ON accounts (sync_due_at) WHERE sync_due_at IS NOT NULL;
  CREATE INDEX accounts_to_backfill ON accounts (did) WHERE sync_state = 'pending';
  CREATE INDEX accounts_by_pds_due ON accounts (pds_due_at) WHERE pds_due_at IS NOT NULL;

  CREATE TABLE records (
    did TEXT NOT NULL,
    collection TEXT NOT NULL,
    rkey TEXT NOT NULL,
    rev TEXT NOT NULL, -- empty for a record that was only listed or imported
    cid TEXT,
    value TEXT, -- JSON; NULL is a tombstone
    template TEXT, -- equal among records that differ only by a counter
    UNIQUE (did, collection, rkey)
  ) STRICT;
  CREATE INDEX records_by_template ON records (did, template) WHERE template IS NOT NULL;

  CREATE TABLE url_checks (
    url TEXT PRIMARY KEY,
    host TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'pending', -- pending, ok or failed
    detail TEXT,
    failures INTEGER NOT NULL DEFAULT 0,
    hard_failures INTEGER NOT NULL DEFAULT 0,
    failing_since INTEGER,
    checked_at INTEGER,
    due_at INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX url_checks_by_due ON url_checks (due_at, host);

  CREATE TABLE url_uses (did TEXT NOT NULL, url TEXT NOT NULL, PRIMARY KEY (did, url)) STRICT, WITHOUT ROWID;
  CREATE INDEX url_uses_by_url ON url_uses (url);

  CREATE TABLE classifications (
    text_hash TEXT PRIMARY KEY,
    label TEXT,
    score REAL,
    failures INTEGER NOT NULL DEFAULT 0,
    due_at INTEGER
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX classifications_by_due ON classifications (due_at) WHERE due_at IS NOT NULL;

  CREATE TABLE classification_waits (
    labeler TEXT NOT NULL,
    subject TEXT NOT NULL,
    text_hash TEXT NOT NULL,
    PRIMARY KEY (labeler, subject)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX classification_waits_by_text ON classification_waits (text_hash);

  CREATE TABLE rejected_events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    received_at INTEGER NOT NULL,
    did TEXT,
    reason TEXT NOT NULL,
    payload TEXT NOT NULL
  ) STRICT;
  CREATE INDEX rejected_events_by_did ON rejected_events (did);

  CREATE TABLE due (
    labeler TEXT NOT NULL,
    subject TEXT NOT NULL,
    cause TEXT NOT NULL,
    marked_at INTEGER NOT NULL, -- this and due_at are steady time, reset at start-up
    due_at INTEGER NOT NULL,
    awaits_pds INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (labeler, subject)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX due_by_time ON due (awaits_pds, due_at);

  CREATE TABLE subjects (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    labeler TEXT NOT NULL,
    subject TEXT NOT NULL,
    did TEXT NOT NULL,
    uri TEXT NOT NULL,
    name TEXT NOT NULL,
    search_text TEXT NOT NULL,
    hidden INTEGER NOT NULL, -- the account is not active
    unlisted INTEGER NOT NULL, -- the record asks to stay off public lists
    tier TEXT NOT NULL,
    score INTEGER NOT NULL,
    breakdown TEXT NOT NULL,
    signals TEXT NOT NULL,
    notes TEXT NOT NULL,
    label_uris TEXT NOT NULL,
    labeled_at INTEGER NOT NULL,
    review_at INTEGER,
    hf_label TEXT,
    hf_score REAL,
    decision_hash TEXT NOT NULL, -- of what a new receipt would differ in
    receipt_id INTEGER,
    imported INTEGER NOT NULL, -- the verdict is an older service's, and its records have not been seen
    UNIQUE (subject, labeler)
  ) STRICT;
  CREATE INDEX subjects_by_did ON subjects (did);
  -- It carries the filtered columns, so that a search reads no rows but its matches.
  CREATE INDEX subjects_by_time ON subjects (labeler, hidden, unlisted, labeled_at, id, tier, hf_label, search_text);
  CREATE INDEX subjects_by_tier ON subjects (labeler, hidden, unlisted, tier, labeled_at);
  CREATE INDEX subjects_classified ON subjects (labeler, hidden, unlisted, labeled_at) WHERE hf_label IS NOT NULL;
  CREATE INDEX subjects_by_review ON subjects (review_at) WHERE review_at IS NOT NULL;

  CREATE TABLE listed_counts (
    labeler TEXT NOT NULL,
    hour INTEGER NOT NULL, -- of labeled_at, since 1970
    tier TEXT NOT NULL,
    classified INTEGER NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (labeler, hour, tier, classified)
  ) STRICT, WITHOUT ROWID;
  CREATE TRIGGER count_added AFTER INSERT ON subjects BEGIN ${countListed("new", 1)} END;
  CREATE TRIGGER count_removed AFTER DELETE ON subjects BEGIN ${countListed("old", -1)} END;
  CREATE TRIGGER count_changed AFTER UPDATE ON subjects BEGIN ${countListed("old", -1)} ${
  countListed("new", 1)
} END;

  CREATE TABLE label_counts (
    labeler TEXT NOT NULL,
    minute INTEGER NOT NULL, -- since 1970
    val TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (labeler, minute, val)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE withheld (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    labeler TEXT NOT NULL,
    subject TEXT NOT NULL,
    did TEXT NOT NULL,
    name TEXT NOT NULL,
    hidden INTEGER NOT NULL,
    state TEXT NOT NULL,
    reason TEXT NOT NULL,
    rule_id TEXT NOT NULL,
    tier TEXT NOT NULL,
    published_tier TEXT,
    verdict TEXT NOT NULL,
    decision_hash TEXT NOT NULL,
    receipt_id INTEGER,
    created_at INTEGER NOT NULL,
    review_at INTEGER,
    UNIQUE (subject, labeler)
  ) STRICT;
  CREATE INDEX withheld_by_state ON withheld (state);
  CREATE INDEX withheld_by_did ON withheld (did);
  CREATE INDEX withheld_unpublished ON withheld (labeler) WHERE published_tier IS NULL AND NOT hidden;
  CREATE INDEX withheld_by_review ON withheld (review_at) WHERE review_at IS NOT NULL;

  CREATE TABLE budget_uses (budget TEXT NOT NULL, used_at INTEGER NOT NULL) STRICT;
  CREATE INDEX budget_uses_by_time ON budget_uses (budget, used_at);

  CREATE TABLE overrides (
    subject TEXT PRIMARY KEY,
    did TEXT NOT NULL,
    tier TEXT NOT NULL,
    reason TEXT NOT NULL,
    expires_at INTEGER
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE reports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    reported_by TEXT NOT NULL,
    subject TEXT NOT NULL,
    did TEXT NOT NULL,
    reason_type TEXT NOT NULL,
    reason TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    resolved_at INTEGER,
    resolution TEXT
  ) STRICT;
  CREATE INDEX reports_by_reporter ON reports (reported_by, created_at);
  CREATE INDEX reports_by_did ON reports (did);
  CREATE INDEX open_reports ON reports (id) WHERE resolved_at IS NULL;

  CREATE TABLE used_tokens (token TEXT PRIMARY KEY, expires_at INTEGER NOT NULL) STRICT, WITHOUT ROWID;

  CREATE TABLE requests (id INTEGER PRIMARY KEY AUTOINCREMENT, command TEXT NOT NULL, answer TEXT) STRICT;

  CREATE TABLE rule_configs (hash TEXT PRIMARY KEY, config TEXT NOT NULL) STRICT;

  CREATE TABLE signing_keys (id INTEGER PRIMARY KEY, did_key TEXT NOT NULL UNIQUE) STRICT;

  CREATE TABLE receipts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    subject TEXT NOT NULL,
    rule_id TEXT,
    body TEXT NOT NULL, -- canonical JSON, which hash covers
    hash TEXT NOT NULL,
    sig BLOB NOT NULL,
    key_id INTEGER REFERENCES signing_keys
  ) STRICT;
  CREATE INDEX receipts_by_rule ON receipts (rule_id);
  CREATE INDEX receipts_by_subject ON receipts (subject);

  CREATE TABLE receipt_inputs (
    receipt_id INTEGER PRIMARY KEY REFERENCES receipts,
    did TEXT NOT NULL,
    withdrawn INTEGER NOT NULL DEFAULT 0, -- one of its records has since been deleted
    facts TEXT -- NULL once purged
  ) STRICT;
  CREATE INDEX receipt_inputs_by_did ON receipt_inputs (did);

  CREATE TABLE labels (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    src TEXT NOT NULL,
    uri TEXT NOT NULL,
    cid TEXT,
    val TEXT NOT NULL,
    neg INTEGER, -- NULL where the signed label has no neg field
    cts TEXT NOT NULL,
    exp TEXT,
    sig BLOB NOT NULL,
    key_id INTEGER REFERENCES signing_keys,
    newest INTEGER NOT NULL, -- no later row has this src, uri and val
    receipt_id INTEGER NOT NULL REFERENCES receipts DEFERRABLE INITIALLY DEFERRED
  ) STRICT;
  CREATE UNIQUE INDEX newest_labels_by_uri ON labels (uri, val, src) WHERE newest;
  CREATE INDEX labels_by_receipt ON labels (receipt_id);

  CREATE TABLE drift_authors (id INTEGER PRIMARY KEY, did TEXT NOT NULL UNIQUE) STRICT;

  CREATE TABLE drift_posts (
    id INTEGER PRIMARY KEY,
    author_id INTEGER NOT NULL,
    is_repost INTEGER NOT NULL,
    rkey TEXT NOT NULL,
    rev TEXT NOT NULL,
    cluster_id INTEGER NOT NULL,
    observed_at INTEGER NOT NULL,
    fingerprint INTEGER,
    evidence INTEGER NOT NULL, -- a place in EVIDENCE_CLASSES
    features TEXT, -- JSON; NULL when there are none
    edited_from TEXT, -- the features before an edit that kept the claim
    UNIQUE (author_id, rkey, is_repost)
  ) STRICT;
  CREATE INDEX drift_posts_by_cluster ON drift_posts (cluster_id, is_repost, author_id, observed_at);

  CREATE TABLE drift_clusters (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    signature BLOB, -- NULL once the post that it came from is gone
    founder_id INTEGER,
    parent_id INTEGER,
    relation TEXT,
    first_at INTEGER NOT NULL,
    last_at INTEGER NOT NULL,
    posts INTEGER NOT NULL DEFAULT 0,
    reposts INTEGER NOT NULL DEFAULT 0,
    sample TEXT,
    sample_id INTEGER
  ) STRICT;
  CREATE INDEX drift_clusters_spreading ON drift_clusters (last_at) WHERE posts >= 3;
  CREATE INDEX drift_clusters_by_parent ON drift_clusters (parent_id) WHERE parent_id IS NOT NULL;

  CREATE TABLE drift_hours (
    cluster_id INTEGER NOT NULL,
    hour INTEGER NOT NULL, -- hours since 1970
    evidence INTEGER NOT NULL,
    posts INTEGER NOT NULL,
    PRIMARY KEY (cluster_id, hour, evidence)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE drift_rechecks (post_id INTEGER PRIMARY KEY) STRICT;
  CREATE TABLE drift_outages (starts_at INTEGER PRIMARY KEY, ends_at INTEGER NOT NULL) STRICT;

  CREATE TABLE drift_identity_events (
    id INTEGER PRIMARY KEY,
    did TEXT NOT NULL,
    observed_at INTEGER NOT NULL,
    field TEXT NOT NULL, -- handle or status
    value TEXT NOT NULL,
    UNIQUE (did, observed_at, field, value)
  ) STRICT;

  CREATE TABLE drift_identities (
    did TEXT PRIMARY KEY,
    source TEXT NOT NULL,
    handle TEXT NOT NULL DEFAULT '',
    handle_at INTEGER NOT NULL DEFAULT 0,
    status TEXT NOT NULL DEFAULT 'active',
    status_at INTEGER NOT NULL DEFAULT 0,
    pds_url TEXT,
    resolver_status TEXT,
    resolved_at INTEGER,
    resolve_due_at INTEGER DEFAULT 0
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX drift_identities_by_due ON drift_identities (resolve_due_at) WHERE resolve_due_at IS NOT NULL;
  CREATE INDEX drift_identities_by_population ON drift_identities (source, resolver_status) WHERE status <> 'deleted';
  `;

/** Part of the step, and as fixed as it is. */
function countListed(row: "old" | "new", change: number): string {
  return `INSERT INTO listed_counts
    SELECT ${row}.labeler, ${row}.labeled_at / 3600000, ${row}.tier, ${row}.hf_label IS NOT NULL, ${change}
    WHERE NOT ${row}.hidden AND NOT ${row}.unlisted
    ON CONFLICT DO UPDATE SET count = count + excluded.count;`;
}
