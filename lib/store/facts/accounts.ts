/** An account's status, and what its DID document says. */
import { backoff, DAY, HOUR, MINUTE, SECOND } from "@/lib/base/clock.ts";
import type { AccountIdentity, PdsResult } from "@/lib/protocol/lookups/identity.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const PDS_FRESH_FOR = DAY;
/** Answers can cross, so one that may be older than what is known is confirmed after this. */
const PDS_CONFIRMED_AFTER = MINUTE;
/** Due at once, and asked for again since then, perhaps while the look-up was under way. */
const ASKED_TWICE = -1;

export interface Account {
  /** Verified both ways. */
  handle: string | null;
  claimedHandle: string | null;
  status: string;
  /** `null` for an account that has never had a record here. */
  pdsState: "pending" | "ok" | "failed" | null;
  pdsUrl: string | null;
  /** `behind`: at the last listing its PDS had less than its events had shown. */
  syncState: "pending" | "ok" | "failed" | "behind" | null;
  /** Rises with each event that calls for a check, so that an answer from before the event can be told. */
  doubts: number;
  listedRev: string | null;
}

const UNKNOWN: Account = {
  handle: null,
  claimedHandle: null,
  status: "active",
  pdsState: null,
  pdsUrl: null,
  syncState: null,
  doubts: 0,
  listedRev: null,
};

export function readAccount(db: Database, did: string): Account {
  return db.get<Account>(
    `SELECT handle, claimed_handle AS claimedHandle, status, pds_state AS pdsState, pds_url AS pdsUrl,
       sync_state AS syncState, doubts, listed_rev AS listedRev FROM accounts WHERE did = ?`,
    did,
  ) ?? UNKNOWN;
}

export function isKnownAccount(db: Database, did: string): boolean {
  return readAccount(db, did) !== UNKNOWN;
}

/** Other tables name an account by this, which is shorter than its DID. One that is not known yet gets a row. */
export function accountIdOf(db: Database, did: string): number {
  return db.value<number>("SELECT account_id FROM accounts WHERE did = ?", did) ??
    db.insert("INSERT INTO accounts (did) VALUES (?)", did);
}

/** SQL: the row is of the account whose DID is the next parameter. */
export const OF_ACCOUNT = "account_id = (SELECT account_id FROM accounts WHERE did = ?)";

/** A deleted account was purged, so on its return nothing is sure until it has been listed again. */
export function storeStatus(db: Database, did: string, status: string): void {
  db.run(
    `INSERT INTO accounts (did, status) VALUES (?1, ?2)
     ON CONFLICT DO UPDATE SET status = ?2, has_returned = ?2 <> 'deleted' AND (has_returned OR status = 'deleted'),
       sync_state = iif(status = 'deleted' AND ?2 <> 'deleted' AND pds_state IS NOT NULL, 'pending', sync_state)`,
    did,
    status,
  );
}

export function inactiveAccounts(db: Database): { did: string; status: string }[] {
  return db.all("SELECT did, status FROM accounts WHERE status <> 'active'");
}

/** Tap stops following a deleted account, and has to be told of its return. */
export function returnedAccounts(db: Database, limit: number): string[] {
  return db.column("SELECT did FROM accounts WHERE has_returned LIMIT ?", limit);
}

export function clearReturned(db: Database, did: string): void {
  db.run("UPDATE accounts SET has_returned = 0 WHERE did = ?", did);
}

export function purgeIdentity(db: Database, did: string): void {
  db.run(
    `UPDATE accounts SET handle = NULL, claimed_handle = NULL, handle_due_at = NULL, pds_url = NULL, pds_due_at = NULL,
       pds_state = iif(pds_state IS NULL, NULL, 'ok') WHERE did = ?`,
    did,
  );
}

/** Says whether this is the first request for the account. If so, it is listed at `listAt`, unless it has a time. */
export function requestFirstPdsLookup(db: Database, did: string, listAt: number | null = null): boolean {
  // Reading first is cheaper than a write that changes nothing.
  if (db.value("SELECT pds_state FROM accounts WHERE did = ?", did)) return false;
  return db.run(
    `INSERT INTO accounts (did, pds_state, pds_due_at, sync_due_at) VALUES (?1, 'pending', 0, ?2)
     ON CONFLICT DO UPDATE SET pds_state = 'pending', pds_due_at = 0, sync_due_at = coalesce(sync_due_at, ?2)
     WHERE pds_state IS NULL AND status <> 'deleted'`,
    did,
    listAt,
  ) > 0;
}

export function repeatPdsLookup(db: Database, did: string, now: number): void {
  db.run(
    `UPDATE accounts SET pds_due_at = iif(pds_due_at > ?, 0, ${ASKED_TWICE}) WHERE did = ? AND pds_due_at >= 0`,
    now,
    did,
  );
}

export function countDuePdsLookups(db: Database, now: number): number {
  return db.value<number>("SELECT count(*) FROM accounts WHERE pds_due_at <= ?", now) ?? 0;
}

/** A lane is a DID method. */
export function duePdsLookups(db: Database, now: number, limit: number, fullLanes: string[] = []): string[] {
  return db.column(
    "SELECT did FROM accounts WHERE pds_due_at <= ? AND instr(?, substr(did, 1, 8)) = 0 ORDER BY pds_due_at LIMIT ?",
    now,
    fullLanes.join(),
    limit,
  );
}

interface LastLookup {
  state: string;
  url: string | null;
  handle: string | null;
  verified: string | null;
  failures: number;
  dueAt: number | null;
}

/** One that came with a listing may be older than a request for a look-up, and so does not answer that. */
export type FoundIdentity = PdsResult & { isFromListing?: boolean };

function nextLookupAt(before: LastLookup, found: FoundIdentity & AccountIdentity, now: number): number {
  const isChange = before.url !== null &&
    (found.url !== before.url || (found.handle ?? null) !== before.handle);
  const next = now + (isChange || before.dueAt === ASKED_TWICE ? PDS_CONFIRMED_AFTER : PDS_FRESH_FOR);
  const owedAt = before.dueAt ?? Infinity;
  return found.isFromListing && owedAt <= now + PDS_CONFIRMED_AFTER ? owedAt : next;
}

/**
 * Stores a look-up's result. A failure keeps what was known. A handle that the document no longer claims goes at
 * once, and the one that it claims is verified later.
 */
export function storePdsResult(
  db: Database,
  result: FoundIdentity,
  now: number,
): { mayChangeVerdict: boolean; lostHandle?: string | null } {
  const before = db.get<LastLookup>(
    `SELECT pds_state AS state, pds_url AS url, claimed_handle AS handle, handle AS verified,
       pds_failures AS failures, pds_due_at AS dueAt FROM accounts WHERE did = ? AND pds_state IS NOT NULL AND status <> 'deleted'`,
    result.did,
  );
  if (!before) return { mayChangeVerdict: false };
  if ("error" in result) {
    const failures = before.failures + 1;
    const sql = "UPDATE accounts SET pds_state = 'failed', pds_failures = ?, pds_due_at = ? WHERE did = ?";
    db.run(sql, failures, now + backoff(failures, 2 * SECOND, HOUR), result.did);
    return { mayChangeVerdict: before.state === "pending" };
  }
  const lostHandle = before.verified === result.handle ? null : before.verified;
  // Apart, because a statement that names the handle pays for its indexes and triggers even if it stays.
  if (lostHandle) db.run("UPDATE accounts SET handle = NULL WHERE did = ?", result.did);
  db.run(
    `UPDATE accounts SET pds_state = 'ok', pds_url = ?1, pds_failures = 0, pds_due_at = ?2, claimed_handle = ?3,
       handle_due_at = iif(?3 IS NULL, NULL, 0) WHERE did = ?4`,
    result.url,
    nextLookupAt(before, result, now),
    result.handle ?? null,
    result.did,
  );
  return { mayChangeVerdict: before.state === "pending" || result.url !== before.url, lostHandle };
}
