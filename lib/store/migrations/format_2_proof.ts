/** The part of format 2 that concerns references and the proof of websites. */
export const FORMAT_2_PROOF = `
  CREATE TABLE checks (
    subject TEXT NOT NULL,
    kind TEXT NOT NULL, -- record, text or site
    target TEXT NOT NULL, -- a record's URI or a website's URL
    lane TEXT NOT NULL, -- the account or host that is asked
    answer TEXT, -- JSON; NULL until there is one
    failures INTEGER NOT NULL DEFAULT 0,
    due_at INTEGER, -- NULL while a site waits for its URL to answer
    PRIMARY KEY (subject, kind, target)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX checks_by_target ON checks (target);
  CREATE INDEX checks_by_due ON checks (due_at, lane) WHERE due_at IS NOT NULL;

  CREATE TABLE site_claims (
    did TEXT PRIMARY KEY,
    host TEXT NOT NULL,
    page TEXT NOT NULL, -- host, port, path and query
    name_key TEXT NOT NULL,
    proved TEXT -- the host or the page, if the account has proved it
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX site_claims_by_name ON site_claims (name_key, proved);

  ALTER TABLE subjects ADD COLUMN proof TEXT; -- how its website was proved
  CREATE INDEX subjects_proved ON subjects (labeler, hidden, unlisted, labeled_at, tier) WHERE proof IS NOT NULL;
`;
