/** Verifying handles. One counts only when it points back at the DID whose document claims it. */
import { backoff, DAY, SECOND } from "@/lib/base/clock.ts";
import type { HandleResult } from "@/lib/protocol/lookups/handle.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface HandleClaim {
  did: string;
  handle: string;
}

/** A lane is what follows a handle's first label. */
export function dueHandles(
  db: Database,
  now: number,
  limit: number,
  fullLanes: string[] = [],
): HandleClaim[] {
  return db.all(
    `SELECT did, claimed_handle AS handle FROM accounts WHERE handle_due_at <= ?
       AND substr(claimed_handle, instr(claimed_handle, '.') + 1) NOT IN (SELECT value FROM json_each(?))
     ORDER BY handle_due_at LIMIT ?`,
    now,
    JSON.stringify(fullLanes),
    limit,
  );
}

export function didOfHandle(db: Database, handle: string): string | undefined {
  return db.value("SELECT did FROM accounts WHERE handle = ?", handle);
}

/** An error keeps what was verified. An answer takes the handle from any account that it does not name. */
export function storeHandleResult(db: Database, did: string, result: HandleResult, now: number): void {
  const { handle } = result;
  const claim = "WHERE did = ?1 AND claimed_handle = ?2";
  const failures = 1 + (db.value<number>(`SELECT handle_failures FROM accounts ${claim}`, did, handle) ?? 0);
  if ("pointsAt" in result) {
    db.run("UPDATE accounts SET handle = NULL WHERE handle = ? AND did IS NOT ?", handle, result.pointsAt);
  }
  if ("pointsAt" in result && result.pointsAt === did) {
    db.run(
      `UPDATE accounts SET handle = ?2, handle_failures = 0, handle_due_at = NULL ${claim}`,
      did,
      handle,
    );
  } else {
    // DNS takes a while to spread, so a new handle that fails is soon tried again.
    db.run(
      `UPDATE accounts SET handle_failures = ?3, handle_due_at = ?4 ${claim}`,
      did,
      handle,
      failures,
      now + backoff(failures, 5 * SECOND, DAY),
    );
  }
}
