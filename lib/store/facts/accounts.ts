import { backoff, DAY, HOUR, SECOND } from "@/lib/base/clock.ts";
import type { PdsResult } from "@/lib/protocol/lookups/identity.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { hasRecords } from "./records.ts";

const PDS_FRESH_FOR = DAY;

export interface Account {
  handle: string | null;
  status: string;
  pdsState: "pending" | "ok" | "failed" | null;
  pdsUrl: string | null;
  syncState: "pending" | "ok" | "failed" | null;
}

const UNKNOWN: Account = { handle: null, status: "active", pdsState: null, pdsUrl: null, syncState: null };

export function readAccount(db: Database, did: string): Account {
  return db.get<Account>(
    "SELECT handle, status, pds_state AS pdsState, pds_url AS pdsUrl, sync_state AS syncState FROM accounts WHERE did = ?",
    did,
  ) ?? UNKNOWN;
}

export function isKnownAccount(db: Database, did: string): boolean {
  return readAccount(db, did) !== UNKNOWN || hasRecords(db, did);
}

/** An identity change may come with a move, so a known PDS is looked up again. */
export function storeIdentity(db: Database, did: string, status: string, handle: string | null): void {
  db.run(
    `INSERT INTO accounts (did, status, handle) VALUES (?, ?, ?)
     ON CONFLICT DO UPDATE SET status = excluded.status, handle = excluded.handle,
       pds_due_at = iif(pds_state IS NULL, NULL, 0)`,
    did,
    status,
    handle,
  );
}

export function deletedAccounts(db: Database): string[] {
  return db.column("SELECT did FROM accounts WHERE status = 'deleted'");
}

/** Keeps nothing of the account but the fact that it was deleted. */
export function purgeAccount(db: Database, did: string): void {
  db.run("INSERT OR REPLACE INTO accounts (did, status) VALUES (?, 'deleted')", did);
}

/** Says whether this is the first request for the account. */
export function requestFirstPdsLookup(db: Database, did: string): boolean {
  return db.run(
    `INSERT INTO accounts (did, pds_state, pds_due_at) VALUES (?, 'pending', 0)
     ON CONFLICT DO UPDATE SET pds_state = 'pending', pds_due_at = 0 WHERE pds_state IS NULL AND status <> 'deleted'`,
    did,
  ) > 0;
}

export function countDuePdsLookups(db: Database, now: number): number {
  return db.value<number>("SELECT count(*) FROM accounts WHERE pds_due_at <= ?", now) ?? 0;
}

export function duePdsLookups(db: Database, now: number, limit: number): string[] {
  return db.column("SELECT did FROM accounts WHERE pds_due_at <= ? ORDER BY pds_due_at LIMIT ?", now, limit);
}

/** Stores a look-up's result, and says whether a verdict may depend on it. A failure keeps the known PDS. */
export function storePdsResult(db: Database, result: PdsResult, now: number): boolean {
  const before = db.get<{ state: string; url: string | null; failures: number }>(
    `SELECT pds_state AS state, pds_url AS url, pds_failures AS failures
     FROM accounts WHERE did = ? AND pds_state IS NOT NULL`,
    result.did,
  );
  // The account was deleted while the look-up was under way.
  if (!before) return false;
  const [state, url, failures] = "url" in result
    ? ["ok", result.url, 0]
    : ["failed", before.url, before.failures + 1];
  db.run(
    "UPDATE accounts SET pds_state = ?, pds_url = ?, pds_failures = ?, pds_due_at = ? WHERE did = ?",
    state,
    url,
    failures,
    now + (failures === 0 ? PDS_FRESH_FOR : backoff(failures, 2 * SECOND, HOUR)),
    result.did,
  );
  return before.state === "pending" || url !== before.url;
}
