/**
 * Posts gain their own signatures, and clusters a memory on disk, their wordings, and watches. Version 1's
 * signatures cannot be compared with version 2's, so its posts keep their place in the curves and no more.
 */
export const FORMAT_2_CLAIMS: string = `
  ALTER TABLE drift_posts RENAME TO drift_posts_1;
  CREATE TABLE drift_posts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    author_id INTEGER NOT NULL,
    is_repost INTEGER NOT NULL,
    rkey TEXT NOT NULL,
    rev TEXT NOT NULL,
    cluster_id INTEGER NOT NULL,
    observed_at INTEGER NOT NULL,
    evidence INTEGER NOT NULL, -- a place in EVIDENCE_CLASSES
    is_statement INTEGER NOT NULL DEFAULT 0, -- a checkable claim in the author's own words
    is_member INTEGER NOT NULL DEFAULT 0, -- new posts are compared with it
    wording INTEGER, -- a hash of its spelling
    anchors INTEGER NOT NULL DEFAULT 0, -- a few of its terms, one bit each
    edges INTEGER NOT NULL DEFAULT 0, -- hashes of how it starts and ends
    signature BLOB, -- NULL where it only passes on, or denies, another post
    cid TEXT, -- kept only for a statement, since no other post gets a label
    features TEXT, -- JSON; NULL when there are none
    edited_from TEXT -- JSON: how it stood before an edit that kept the claim
  ) STRICT;
  INSERT INTO drift_posts (id, author_id, is_repost, rkey, rev, cluster_id, observed_at, evidence)
    SELECT id, author_id, is_repost, rkey, rev, cluster_id, observed_at, evidence FROM drift_posts_1;
  DROP TABLE drift_posts_1;
  CREATE INDEX drift_posts_by_author ON drift_posts (author_id, is_repost, rkey, anchors, edges);
  CREATE INDEX drift_posts_by_cluster ON drift_posts (cluster_id, is_repost, author_id, observed_at);
  CREATE INDEX drift_posts_by_wording ON drift_posts (cluster_id, wording, author_id) WHERE wording IS NOT NULL;
  CREATE INDEX drift_members ON drift_posts (cluster_id) WHERE is_member;

  -- The new rules cannot judge these posts, so each carries the labels that it has until they expire.
  UPDATE drift_posts SET features = json_object('standing', json(labelled.vals)) FROM (
    SELECT drift_posts.id, json_group_array(val) AS vals
    FROM (SELECT val, substr(uri, 6) AS path, instr(uri, '/app.bsky.feed.post/') - 6 AS did_length FROM labels
          WHERE newest AND neg IS NOT 1 AND uri GLOB 'at://*/app.bsky.feed.post/*')
    JOIN drift_authors ON did = substr(path, 1, did_length)
    JOIN drift_posts ON author_id = drift_authors.id AND is_repost = 0 AND rkey = substr(path, did_length + 21)
    GROUP BY drift_posts.id
  ) AS labelled WHERE drift_posts.id = labelled.id;

  -- Hashes of pairs of terms, of fingerprints and of links, by which a claim is found once it has left memory.
  CREATE TABLE drift_keys (key INTEGER NOT NULL, post_id INTEGER NOT NULL, PRIMARY KEY (key, post_id)) STRICT, WITHOUT ROWID;

  CREATE TABLE drift_wordings (post_id INTEGER PRIMARY KEY, cluster_id INTEGER NOT NULL, wording INTEGER, text TEXT NOT NULL) STRICT;
  CREATE INDEX drift_wordings_by_cluster ON drift_wordings (cluster_id, wording);
  INSERT INTO drift_wordings (post_id, cluster_id, text)
    SELECT sample_id, id, sample FROM drift_clusters WHERE sample IS NOT NULL AND sample_id IS NOT NULL;
  CREATE VIRTUAL TABLE drift_wording_search USING fts5 (words, tokenize = 'porter unicode61');
  INSERT INTO drift_wording_search (drift_wording_search, rank) VALUES ('secure-delete', 1);
  INSERT INTO drift_wording_search (rowid, words) SELECT post_id, text FROM drift_wordings;

  UPDATE drift_clusters SET signature = NULL, sample = NULL;
  ALTER TABLE drift_clusters DROP COLUMN signature;
  ALTER TABLE drift_clusters DROP COLUMN founder_id;
  ALTER TABLE drift_clusters DROP COLUMN sample;
  ALTER TABLE drift_clusters DROP COLUMN sample_id;
  ALTER TABLE drift_clusters ADD COLUMN expired_to INTEGER; -- the time of its latest post that aged out
  DROP INDEX drift_clusters_by_parent;
  CREATE INDEX drift_clusters_by_parent ON drift_clusters (parent_id, relation) WHERE parent_id IS NOT NULL;

  -- An evidence class of -1 counts reposts.
  INSERT INTO drift_hours (cluster_id, hour, evidence, posts)
    SELECT cluster_id, observed_at / 3600000, -1, count(*) FROM drift_posts
    WHERE is_repost AND cluster_id IN (SELECT id FROM drift_clusters) GROUP BY 1, 2;

  CREATE TABLE drift_watches (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    text TEXT NOT NULL,
    url TEXT NOT NULL, -- of the fact-check; empty where there is none
    publisher TEXT,
    rating TEXT,
    checked_at INTEGER,
    created_at INTEGER NOT NULL,
    UNIQUE (text, url)
  ) STRICT;
  CREATE TABLE drift_matches (
    watch_id INTEGER NOT NULL,
    cluster_id INTEGER NOT NULL,
    score REAL NOT NULL,
    opposes INTEGER NOT NULL, -- the cluster says the opposite
    PRIMARY KEY (watch_id, cluster_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX drift_matches_by_cluster ON drift_matches (cluster_id);

  ALTER TABLE drift_identities ADD COLUMN document_handle TEXT;
  UPDATE drift_identities SET resolve_due_at = 0 WHERE handle = '' AND resolver_status = 'ok' AND status <> 'deleted';
`;
