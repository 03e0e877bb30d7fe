/** Identity events, and the current state that they reduce to. Each field has its own clock, so order does not matter. */
import { DAY, MINUTE } from "@/lib/base/clock.ts";
import type { AccountEvent } from "@/lib/protocol/events/events.ts";
import type { PdsResult } from "@/lib/protocol/lookups/identity.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface DriftIdentity {
  did: string;
  source: "live" | "labelwatch_seed" | "both";
  /** From the latest identity event, or else as its DID document claims. */
  handle: string;
  status: string;
  pdsUrl: string | null;
  resolverStatus: "ok" | "not_found" | "error" | null;
  resolvedAt: number | null;
}

export interface Coverage {
  population: string;
  accounts: number;
  resolved: number;
}

const POPULATIONS = {
  "accounts seen in Jetstream identity or account events": ["live", "both"],
  "accounts seeded from Labelwatch's labelled targets": ["labelwatch_seed", "both"],
  "accounts in both of these": ["both"],
};

/** Returns false for an event that was seen before. */
export function recordIdentityEvent(
  db: Database,
  { did, status, handle }: AccountEvent,
  observedAt: number,
): boolean {
  const [field, value] = status === undefined ? ["handle", handle ?? ""] : ["status", status];
  const log =
    "INSERT OR IGNORE INTO drift_identity_events (did, observed_at, field, value) VALUES (?, ?, ?, ?)";
  if (db.run(log, did, observedAt, field, value) === 0) return false;
  db.run(
    `INSERT INTO drift_identities (did, source) VALUES (?, 'live')
     ON CONFLICT DO UPDATE SET source = iif(source = 'live', 'live', 'both'), resolve_due_at = 0`,
    did,
  );
  if (value) {
    db.run(
      `UPDATE drift_identities SET ${field} = ?1, ${field}_at = ?2 WHERE did = ?3 AND (${field}_at, ${field}) < (?2, ?1)`,
      value,
      observedAt,
      did,
    );
  }
  // Only the fact of a deletion stays, so that an older event cannot undo it.
  const erase =
    `UPDATE drift_identities SET handle = '', handle_at = 0, document_handle = NULL, pds_url = NULL, resolve_due_at = NULL WHERE did = ? AND status = 'deleted'`;
  if (db.run(erase, did) > 0) db.run("DELETE FROM drift_identity_events WHERE did = ?", did);
  return true;
}

export function identityStatus(db: Database, did: string): string {
  return db.value<string>("SELECT status FROM drift_identities WHERE did = ?", did) ?? "active";
}

export function hasIdentity(db: Database, did: string): boolean {
  return db.value("SELECT 1 FROM drift_identities WHERE did = ?", did) !== undefined;
}

export function seedIdentities(
  db: Database,
  dids: string[],
  { isDryRun }: { isDryRun: boolean },
): Record<"total" | "inserted" | "upgraded" | "skipped", number> {
  const counts = { total: dids.length, inserted: 0, upgraded: 0, skipped: 0 };
  for (const did of dids) {
    const source = db.value<string>("SELECT source FROM drift_identities WHERE did = ?", did);
    counts[source === undefined ? "inserted" : source === "live" ? "upgraded" : "skipped"]++;
    if (isDryRun) continue;
    db.run(
      "INSERT INTO drift_identities (did, source) VALUES (?, 'labelwatch_seed') ON CONFLICT DO UPDATE SET source = 'both' WHERE source = 'live'",
      did,
    );
  }
  return counts;
}

/** Accounts that were never tried, or that just changed, come before any retry. */
export function dueResolutions(db: Database, now: number, limit: number): string[] {
  return db.column(
    "SELECT did FROM drift_identities WHERE resolve_due_at <= ? ORDER BY resolve_due_at LIMIT ?",
    now,
    limit,
  );
}

/** A failure keeps the PDS and the handle that were known. */
export function storeResolution(db: Database, result: PdsResult, now: number): void {
  const [status, wait] = "url" in result
    ? ["ok", 7 * DAY]
    : result.isNotFound
    ? ["not_found", 7 * DAY]
    : ["error", 5 * MINUTE];
  db.run(
    `UPDATE drift_identities SET resolver_status = ?1, resolve_due_at = ?2, pds_url = coalesce(?3, pds_url),
       resolved_at = iif(?3 IS NULL, resolved_at, ?4), document_handle = iif(?3 IS NULL, document_handle, ?6)
     WHERE did = ?5 AND status <> 'deleted'`,
    status,
    now + wait,
    "url" in result ? result.url : null,
    now,
    result.did,
    "url" in result ? result.handle ?? null : null,
  );
}

export function identitiesAfter(db: Database, did: string, limit: number): DriftIdentity[] {
  return db.all(
    `SELECT did, source, coalesce(nullif(handle, ''), document_handle, '') AS handle, status, pds_url AS pdsUrl,
       resolver_status AS resolverStatus, resolved_at AS resolvedAt
     FROM drift_identities WHERE did > ? AND status <> 'deleted' ORDER BY did LIMIT ?`,
    did,
    limit,
  );
}

export function resolverCoverage(db: Database): Coverage[] {
  const rows = db.all<{ source: string; accounts: number; resolved: number }>(
    "SELECT source, count(*) AS accounts, sum(resolver_status IS 'ok') AS resolved FROM drift_identities WHERE status <> 'deleted' GROUP BY source",
  );
  return Object.entries(POPULATIONS).map(([population, sources]) => {
    const total = (column: "accounts" | "resolved"): number =>
      rows.reduce((sum, row) => sum + (sources.includes(row.source) ? row[column] : 0), 0);
    return { population, accounts: total("accounts"), resolved: total("resolved") };
  });
}

export function pruneIdentityEvents(db: Database, before: number, limit: number): number {
  return db.run(
    "DELETE FROM drift_identity_events WHERE id IN (SELECT id FROM drift_identity_events ORDER BY id LIMIT ?) AND observed_at < ?",
    limit,
    before,
  );
}
