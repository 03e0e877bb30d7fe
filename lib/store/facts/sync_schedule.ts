/** When each account's records are next listed from its PDS: first as a backfill, then to reconcile. */
import { backoff, DAY, SECOND } from "@/lib/base/clock.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** An account that is already on the schedule keeps its place. */
export function scheduleBackfill(db: Database, did: string): void {
  db.run(
    `INSERT INTO accounts (did, sync_state, sync_due_at) VALUES (?, 'pending', 0)
     ON CONFLICT DO UPDATE SET sync_state = 'pending', sync_due_at = 0 WHERE sync_due_at IS NULL AND sync_state IS NULL AND status <> 'deleted'`,
    did,
  );
}

/** Lists an account as if for the first time, whatever its place on the schedule. */
export function repeatBackfill(db: Database, did: string): void {
  db.run(
    "UPDATE accounts SET sync_state = 'pending', sync_due_at = 0 WHERE did = ? AND status <> 'deleted'",
    did,
  );
}

/** Whether the account's PDS has asked us to come back later. */
export function isSyncPutOff(db: Database, did: string, now: number): boolean {
  return db.get("SELECT 1 FROM accounts WHERE did = ? AND sync_due_at > ?", did, now) !== undefined;
}

/** Spreads the accounts of one backfill over the second half of the interval. */
export function scheduleReconciliation(db: Database, did: string, now: number, interval: number): void {
  db.run(
    "UPDATE accounts SET sync_due_at = ? WHERE did = ? AND sync_due_at IS NULL",
    nextTime(now, interval),
    did,
  );
}

/** Brings every account's next listing forward to `latest` at the latest. */
export function syncAllBy(db: Database, latest: number): void {
  db.run("UPDATE accounts SET sync_due_at = ?1 WHERE sync_due_at > ?1", latest);
}

export function dueSyncs(db: Database, now: number, limit: number): string[] {
  return db.column(
    "SELECT did FROM accounts WHERE sync_due_at <= ? ORDER BY sync_due_at LIMIT ?",
    now,
    limit,
  );
}

export function recordSync(db: Database, did: string, now: number, interval: number): void {
  const sql = "UPDATE accounts SET sync_state = 'ok', sync_failures = 0, sync_due_at = ? WHERE did = ?";
  db.run(sql, nextTime(now, interval), did);
}

/** A PDS that asks us to slow down names the time, and that is not a failure. */
export function recordSyncFailure(db: Database, did: string, now: number, retryAt: number | undefined): void {
  if (retryAt !== undefined) {
    return void db.run("UPDATE accounts SET sync_due_at = ? WHERE did = ?", retryAt, did);
  }
  const failures = 1 + (db.value<number>("SELECT sync_failures FROM accounts WHERE did = ?", did) ?? 0);
  const sql = "UPDATE accounts SET sync_state = 'failed', sync_failures = ?, sync_due_at = ? WHERE did = ?";
  db.run(sql, failures, now + backoff(failures, 2 * SECOND, DAY), did);
}

export function countAwaitingBackfill(db: Database): number {
  return db.value<number>("SELECT count(*) FROM accounts WHERE sync_state = 'pending'") ?? 0;
}

/** With no interval the time never comes, unless `syncAllBy` brings it forward. */
function nextTime(now: number, interval: number): number {
  return interval === 0 ? Number.MAX_SAFE_INTEGER : now + Math.round(interval * (0.5 + Math.random() / 2));
}
