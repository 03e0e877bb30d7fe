/** Reports and appeals. Their text is for the operator only, and never enters a receipt. */
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface Report {
  id: number;
  reportedBy: string;
  subject: string;
  reasonType: string;
  reason: string;
  createdAt: number;
  resolvedAt: number | null;
  resolution: string | null;
}

export function storeReport(db: Database, report: Omit<Report, "id" | "resolvedAt" | "resolution">): number {
  return db.insert(
    "INSERT INTO reports (reported_by, subject, did, reason_type, reason, created_at) VALUES (?, ?, ?, ?, ?, ?)",
    report.reportedBy,
    report.subject,
    splitUri(report.subject).did,
    report.reasonType,
    report.reason.replaceAll("\0", " "),
    report.createdAt,
  );
}

export function countReportsSince(db: Database, reportedBy: string, since: number): number {
  return db.value<number>(
    "SELECT count(*) FROM reports WHERE reported_by = ? AND created_at > ?",
    reportedBy,
    since,
  ) ?? 0;
}

/** Open reports come oldest first, and a list of all of them newest first. */
export function listReports(db: Database, { all, limit }: { all: boolean; limit: number }): Report[] {
  return db.all(
    `SELECT id, reported_by AS reportedBy, subject, reason_type AS reasonType, reason, created_at AS createdAt,
       resolved_at AS resolvedAt, resolution
     FROM reports ${all ? "ORDER BY id DESC" : "WHERE resolved_at IS NULL ORDER BY id"} LIMIT ?`,
    limit,
  );
}

export function resolveReport(db: Database, id: number, resolution: string, now: number): boolean {
  return db.run(
    "UPDATE reports SET resolved_at = ?, resolution = ? WHERE id = ? AND resolved_at IS NULL",
    now,
    resolution,
    id,
  ) > 0;
}

export function purgeReports(db: Database, did: string): void {
  db.run(
    "UPDATE reports SET reason = '', resolution = iif(resolution IS NULL, NULL, '') WHERE did = ?1 OR reported_by = ?1",
    did,
  );
}

/** Says whether this is the token's first use. */
export function spendToken(
  db: Database,
  { id, expiresAt }: { id: string; expiresAt: number },
  now: number,
): boolean {
  db.run("DELETE FROM used_tokens WHERE expires_at < ?", now);
  return db.run("INSERT OR IGNORE INTO used_tokens (token, expires_at) VALUES (?, ?)", id, expiresAt) > 0;
}
