/** The part of format 2 that concerns appeals and moderators. */
export const FORMAT_2_DESK = `
  ALTER TABLE reports ADD COLUMN about TEXT NOT NULL DEFAULT ''; -- the judged subject that subject belongs to
  ALTER TABLE reports ADD COLUMN outcome TEXT; -- granted, declined or closed
  ALTER TABLE reports ADD COLUMN granted_tier TEXT;
  ALTER TABLE reports ADD COLUMN reply TEXT; -- for the sender, whereas resolution is for moderators
  ALTER TABLE reports ADD COLUMN resolved_by TEXT;
  UPDATE reports SET about = iif(subject LIKE 'at://%/app.certified.%', did, subject),
    outcome = iif(resolved_at IS NULL, NULL, 'closed');
  CREATE INDEX reports_by_about ON reports (about, reported_by);

  -- Rises with each entry into quarantine. An id cannot tell that order, since a change may be staged first.
  ALTER TABLE withheld ADD COLUMN arrival INTEGER;
  UPDATE withheld SET arrival = id WHERE state = 'quarantine';
  INSERT INTO meta (key, value) SELECT 'quarantine_arrivals', max(id) FROM withheld HAVING count(*) > 0;
  CREATE INDEX withheld_by_arrival ON withheld (state, arrival);

  CREATE TABLE test_marks (did TEXT PRIMARY KEY, reason TEXT NOT NULL, created_at INTEGER NOT NULL)
    STRICT, WITHOUT ROWID;
  CREATE TABLE muted_reporters (did TEXT PRIMARY KEY, created_at INTEGER NOT NULL) STRICT, WITHOUT ROWID;

  -- Moderators, and accounts that were marked or muted, may have no record here, and so no handle in accounts.
  CREATE TABLE desk_handles (did TEXT PRIMARY KEY, handle TEXT NOT NULL) STRICT, WITHOUT ROWID;
  CREATE TABLE actions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    taken_at INTEGER NOT NULL,
    actor TEXT NOT NULL,
    action TEXT NOT NULL,
    detail TEXT NOT NULL, -- tiers and ids, which outlive an account
    words TEXT NOT NULL, -- what the moderator wrote, which does not
    count INTEGER NOT NULL
  ) STRICT;
  CREATE TABLE action_subjects (
    did TEXT NOT NULL,
    subject TEXT NOT NULL,
    action_id INTEGER NOT NULL,
    PRIMARY KEY (did, subject, action_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX action_subjects_by_action ON action_subjects (action_id);
`;
