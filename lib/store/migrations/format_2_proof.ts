/** The part of format 2 that concerns references and the proof of websites. */
export const FORMAT_2_PROOF = `
  CREATE TABLE checks (
    subject TEXT NOT NULL,
    kind TEXT NOT NULL, -- record, text or site
    target TEXT NOT NULL, -- a record's URI or a website's URL
    question INTEGER NOT NULL, -- the fingerprint of kind and target
    lane INTEGER NOT NULL, -- that of the account or host that is asked
    answer TEXT, -- JSON; NULL until there is one
    failures INTEGER NOT NULL DEFAULT 0,
    due_at INTEGER, -- NULL while a site waits for its URL to answer
    UNIQUE (subject, question)
  ) STRICT;
  CREATE INDEX checks_by_question ON checks (question);
  CREATE INDEX texts_by_author ON checks (lane) WHERE kind = 'text';
  CREATE INDEX checks_by_due ON checks (due_at, lane) WHERE due_at IS NOT NULL;

  CREATE TABLE site_claims (
    account_id INTEGER PRIMARY KEY,
    host TEXT NOT NULL,
    page TEXT NOT NULL, -- host, port, path and query
    name_key TEXT NOT NULL,
    proved TEXT -- the host or the page, if the account has proved it
  ) STRICT;
  CREATE INDEX site_claims_by_name ON site_claims (name_key, proved);

  ALTER TABLE subjects ADD COLUMN proof TEXT; -- how its website was proved
  CREATE INDEX subjects_proved ON subjects (labeler, hidden, unlisted, labeled_at, tier) WHERE proof IS NOT NULL;
`;
