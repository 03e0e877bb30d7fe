/** The SQLite file that Labelwatch attaches. Its tables, columns and their order are Labelwatch's contract. */
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { isoTime, SECOND } from "@/lib/base/clock.ts";
import { syncFile } from "@/lib/base/files.ts";
import { hostOf } from "@/lib/base/hosts.ts";
import { formatFingerprint } from "@/lib/drift/claims/claim.ts";
import { POST } from "@/lib/drift/rules/labeler.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import { identitiesAfter } from "@/lib/drift/store/identities.ts";
import { postsAfter } from "@/lib/drift/store/posts.ts";
import { recordUri } from "@/lib/protocol/events/events.ts";
import { Database } from "@/lib/store/sqlite/database.ts";

/** Each page is a read of its own, so a long export never holds the write-ahead log open. */
const PAGE_SIZE = 5000;

const SCHEMA = `
  CREATE TABLE uri_fingerprint (post_uri TEXT PRIMARY KEY, fingerprint TEXT NOT NULL, created_epoch INTEGER NOT NULL, rowid_src INTEGER NOT NULL);
  CREATE TABLE fingerprint_hourly (fingerprint TEXT NOT NULL, hour_epoch INTEGER NOT NULL, event_count INTEGER NOT NULL,
    unique_authors INTEGER NOT NULL, PRIMARY KEY (fingerprint, hour_epoch));
  CREATE TABLE fingerprint_bounds (fingerprint TEXT PRIMARY KEY, first_seen_epoch INTEGER NOT NULL,
    last_seen_epoch INTEGER NOT NULL, total_claims INTEGER NOT NULL);
  CREATE TABLE actor_identity_facts (did TEXT PRIMARY KEY, handle TEXT, pds_endpoint TEXT, pds_host TEXT, resolver_status TEXT,
    resolver_last_success_at TEXT, is_active INTEGER, identity_source TEXT);
  CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT);`;

const ROLLUPS = `
  CREATE INDEX idx_uri_fp ON uri_fingerprint (fingerprint);
  INSERT INTO fingerprint_hourly
    SELECT fingerprint, created_epoch / 3600 * 3600, count(*), count(DISTINCT substr(post_uri, 1, instr(post_uri, '/app.bsky')))
    FROM uri_fingerprint GROUP BY 1, 2;
  INSERT INTO fingerprint_bounds SELECT fingerprint, min(created_epoch), max(created_epoch), count(*) FROM uri_fingerprint GROUP BY 1;`;

/** Builds the file beside the old one and renames it into place. Returns its path. */
export function exportFacts(db: Database, settings: DriftSettings): string {
  const path = settings.FACTS_DB_PATH ?? join(dirname(settings.DB_PATH), "facts.sqlite");
  const draft = `${path}.tmp`;
  rmSync(draft, { force: true });
  try {
    {
      using facts = new Database(draft);
      facts.exec(`PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; ${SCHEMA}`);
      facts.transaction(() => fill(db, facts));
    }
    syncFile(draft);
    Deno.renameSync(draft, path);
    return path;
  } finally {
    rmSync(draft, { force: true });
  }
}

function fill(db: Database, facts: Database): void {
  let lastId = 0;
  for (let page; (page = postsAfter(db, lastId, PAGE_SIZE)).length > 0;) {
    for (const { id, did, rkey, isRepost, clusterId, observedAt } of page) {
      lastId = id;
      if (isRepost) continue;
      // Labelwatch groups posts by this opaque value, so it is the cluster that goes in.
      const row = [
        recordUri({ did, collection: POST, rkey }),
        formatFingerprint(clusterId),
        Math.floor(observedAt / SECOND),
        id,
      ];
      facts.run("INSERT OR REPLACE INTO uri_fingerprint VALUES (?, ?, ?, ?)", ...row);
    }
  }
  for (let page, lastDid = ""; (page = identitiesAfter(db, lastDid, PAGE_SIZE)).length > 0;) {
    for (const { did, handle, pdsUrl, resolverStatus, resolvedAt, status, source } of page) {
      lastDid = did;
      const resolution = [
        pdsUrl,
        (pdsUrl && hostOf(pdsUrl)) ?? null,
        resolverStatus,
        resolvedAt && isoTime(resolvedAt),
      ];
      facts.run(
        "INSERT INTO actor_identity_facts VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        did,
        handle || null,
        ...resolution,
        Number(status === "active"),
        source,
      );
    }
  }
  facts.exec(ROLLUPS);
  const epoch = Math.floor(Date.now() / SECOND);
  for (
    const [key, value] of Object.entries({
      last_checkpoint_rowid: lastId,
      last_export_epoch: epoch,
      last_snapshot_epoch: epoch,
    })
  ) {
    facts.run("INSERT INTO meta VALUES (?, ?)", key, String(value));
  }
}
