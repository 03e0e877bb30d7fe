/** Operators' pins. One outlives its record, so that deleting and rewriting the record does not shed it. */
import { isoTime } from "@/lib/base/clock.ts";
import type { Override } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

interface Row {
  subject: string;
  tier: string;
  reason: string;
  expires_at: number | null;
}

const IN_FORCE = "SELECT * FROM overrides WHERE (expires_at IS NULL OR expires_at > ?)";

export function readOverride(db: Database, subject: string, now: number): Override | undefined {
  const row = db.get<Row>(`${IN_FORCE} AND subject = ?`, now, subject);
  return row && fromRow(row);
}

export function listOverrides(db: Database, now: number, limit: number): (Override & { subject: string })[] {
  return db.all<Row>(
    `${IN_FORCE} AND NOT EXISTS (SELECT 1 FROM accounts WHERE did = overrides.did AND status = 'deleted') LIMIT ?`,
    now,
    limit,
  ).map((row) => ({
    subject: row.subject,
    ...fromRow(row),
  }));
}

export function storeOverride(db: Database, subject: string, { tier, reason, expiresAt }: Override): void {
  db.run(
    "INSERT OR REPLACE INTO overrides (subject, did, tier, reason, expires_at) VALUES (?, ?, ?, ?, ?)",
    subject,
    splitUri(subject).did,
    tier,
    reason,
    expiresAt && Date.parse(expiresAt),
  );
}

export function removeOverride(db: Database, subject: string): boolean {
  return db.run("DELETE FROM overrides WHERE subject = ?", subject) > 0;
}

/** The tier stays, since a deletion can be undone, or be a stale event. The reason may name the account. */
export function purgeOverrideReasons(db: Database, did: string): void {
  db.run(
    "UPDATE overrides SET reason = 'The reason was erased when the account was deleted' WHERE did = ?",
    did,
  );
}

export function removeAllOverrides(db: Database): void {
  db.run("DELETE FROM overrides");
}

export function allOverrides(db: Database): (Override & { subject: string })[] {
  return db.all<Row>("SELECT * FROM overrides").map((row) => ({ subject: row.subject, ...fromRow(row) }));
}

function fromRow({ tier, reason, expires_at }: Row): Override {
  return { tier, reason, expiresAt: expires_at === null ? null : isoTime(expires_at) };
}
