/** When each account's status and records are next asked of its PDS: as a backfill, after a doubt, or to reconcile. */
import { backoff, DAY, SECOND } from "@/lib/base/clock.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** Both are due at once, but what an event has put in doubt goes before bulk work. */
const AT_ONCE = 0;
const IN_BULK = 1;
/** An account with no record here is not asked about for ever. */
const MOST_FAILURES_UNTRACKED = 16;

/** Lists an account that has never been listed. Its first label waits for that. */
export function scheduleBackfill(db: Database, did: string, { isUrgent = false } = {}): void {
  db.run(
    `INSERT INTO accounts (did, sync_state, sync_due_at) VALUES (?1, 'pending', ?2)
     ON CONFLICT DO UPDATE SET sync_state = 'pending', sync_due_at = ?2
     WHERE (sync_state IS NULL OR (sync_state = 'pending' AND sync_due_at = ${IN_BULK})) AND status <> 'deleted'`,
    did,
    isUrgent ? AT_ONCE : IN_BULK,
  );
}

/** Lists an account as if for the first time, whatever its place on the schedule. */
export function repeatBackfill(db: Database, did: string): void {
  db.run(
    `UPDATE accounts SET sync_state = 'pending', sync_due_at = ${IN_BULK} WHERE did = ? AND status <> 'deleted'`,
    did,
  );
}

/** Has the account checked at once, by a request that starts after this moment. */
export function doubtAccount(db: Database, did: string): void {
  db.run(
    `INSERT INTO accounts (did, doubts, sync_due_at) VALUES (?, 1, ${AT_ONCE})
     ON CONFLICT DO UPDATE SET doubts = doubts + 1, sync_due_at = ${AT_ONCE}, sync_failures = 0`,
    did,
  );
}

/** Whether the account's PDS has asked us to come back later. */
export function isSyncPutOff(db: Database, did: string, now: number): boolean {
  return db.get("SELECT 1 FROM accounts WHERE did = ? AND sync_due_at > ?", did, now) !== undefined;
}

export function isSyncDue(db: Database, did: string, now: number): boolean {
  return db.get("SELECT 1 FROM accounts WHERE did = ? AND sync_due_at <= ?", did, now) !== undefined;
}

/** Brings every account's next listing forward to `latest` at the latest. */
export function syncAllBy(db: Database, latest: number): void {
  db.run("UPDATE accounts SET sync_due_at = ?1 WHERE sync_due_at > ?1", Math.max(latest, IN_BULK));
}

/** A lane is a PDS. An account waits for its first look-up, which tells its lane. */
export function dueSyncs(
  db: Database,
  now: number,
  limit: number,
  fullLanes: string[] = [],
): { did: string; lane: string }[] {
  return db.all(
    `SELECT did, coalesce(pds_url, did) AS lane FROM accounts INDEXED BY accounts_by_sync_due
     WHERE sync_due_at <= ? AND pds_state IS NOT 'pending' AND lane NOT IN (SELECT value FROM json_each(?))
     ORDER BY sync_due_at LIMIT ?`,
    now,
    JSON.stringify(fullLanes),
    limit,
  );
}

export function recordSync(
  db: Database,
  did: string,
  { state, now, interval }: { state: "ok" | "behind"; now: number; interval: number },
): void {
  db.run(
    `UPDATE accounts SET sync_state = iif(pds_state IS NULL, NULL, ?), sync_failures = 0,
       sync_due_at = iif(pds_state IS NULL, NULL, ?) WHERE did = ?`,
    state,
    nextSyncAt(now, interval),
    did,
  );
}

export function storeListedRev(db: Database, did: string, rev: string): void {
  db.run("UPDATE accounts SET listed_rev = ? WHERE did = ?", rev, did);
}

/** A PDS that asks us to slow down names the time, and that is not a failure. */
export function recordSyncFailure(db: Database, did: string, now: number, retryAt: number | undefined): void {
  if (retryAt !== undefined) {
    return void db.run("UPDATE accounts SET sync_due_at = ? WHERE did = ?", retryAt, did);
  }
  const failures = 1 + (db.value<number>("SELECT sync_failures FROM accounts WHERE did = ?", did) ?? 0);
  db.run(
    `UPDATE accounts SET sync_state = 'failed', sync_failures = ?1,
       sync_due_at = iif(pds_state IS NULL AND ?1 > ${MOST_FAILURES_UNTRACKED}, NULL, ?2) WHERE did = ?3`,
    failures,
    now + backoff(failures, 2 * SECOND, DAY),
    did,
  );
}

export function keepSyncDue(db: Database, did: string): void {
  db.run(`UPDATE accounts SET sync_due_at = ${AT_ONCE} WHERE did = ?`, did);
}

export function countAwaitingBackfill(db: Database): number {
  return db.value<number>("SELECT count(*) FROM accounts WHERE sync_state = 'pending'") ?? 0;
}

/**
 * Spreads the accounts of one backfill over the second half of the interval. With no interval the time never comes,
 * unless `syncAllBy` brings it forward.
 */
export function nextSyncAt(now: number, interval: number): number {
  return interval === 0 ? Number.MAX_SAFE_INTEGER : now + Math.round(interval * (0.5 + Math.random() / 2));
}
