/** Reports and appeals. Their text is for the sender and the moderators only, and never enters a receipt. */
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Database, SqlValue } from "@/lib/store/sqlite/database.ts";
import type { Backlog, Paging } from "./paging.ts";

export const APPEAL = "com.atproto.moderation.defs#reasonAppeal";

export type Outcome = "granted" | "declined" | "closed";

export interface Report {
  id: number;
  /** An appeal comes from the subject's own account. Anyone else's word is a report, whatever its reason type. */
  kind: "appeal" | "report";
  reportedBy: string;
  /** As it was sent. */
  subject: string;
  /** The DID or record URI that is judged: an organization's records all lead to its DID. */
  about: string;
  reasonType: string;
  reason: string;
  createdAt: number;
  resolvedAt: number | null;
  resolvedBy: string | null;
  outcome: Outcome | null;
  grantedTier: string | null;
  /** For the sender. */
  reply: string | null;
  /** For moderators. */
  resolution: string | null;
}

export const REPORT_STATES = ["open", "resolved", "muted", "all"] as const;
export const REPORT_KINDS = ["appeal", "report"] as const;

export interface ReportFilter {
  /** `muted`: unanswered, and from a muted reporter. Those are not `open`. */
  state: typeof REPORT_STATES[number];
  kind?: Report["kind"];
  about?: string;
  /** About this account or any of its records. */
  did?: string;
  reportedBy?: string;
  afterId?: number;
}

const KIND = "iif(reported_by = did AND reason_type LIKE '%#reasonAppeal', 'appeal', 'report')";
const MUTED = "reported_by IN (SELECT did FROM muted_reporters)";
const STATES: Record<ReportFilter["state"], string> = {
  open: `resolved_at IS NULL AND NOT ${MUTED}`,
  muted: `resolved_at IS NULL AND ${MUTED}`,
  resolved: "resolved_at IS NOT NULL",
  all: "1",
};
const SELECT =
  `SELECT id, ${KIND} AS kind, reported_by AS reportedBy, subject, about, reason_type AS reasonType, reason,
  created_at AS createdAt, resolved_at AS resolvedAt, resolved_by AS resolvedBy, outcome, granted_tier AS grantedTier,
  reply, resolution FROM reports`;

export function storeReport(
  db: Database,
  report: Pick<Report, "reportedBy" | "subject" | "about" | "reasonType" | "reason" | "createdAt">,
): number {
  return db.insert(
    "INSERT INTO reports (reported_by, subject, about, did, reason_type, reason, created_at) VALUES (?, ?, ?, ?, ?, ?, ?)",
    report.reportedBy,
    report.subject,
    report.about,
    splitUri(report.about).did,
    report.reasonType,
    report.reason.replaceAll("\0", " ").toWellFormed(),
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

export function hasUnansweredAppeal(
  db: Database,
  { about, reportedBy }: Pick<Report, "about" | "reportedBy">,
): boolean {
  return db.get(
    "SELECT 1 FROM reports WHERE about = ? AND reported_by = ? AND resolved_at IS NULL AND reason_type LIKE '%#reasonAppeal'",
    about,
    reportedBy,
  ) !== undefined;
}

export function readReport(db: Database, id: number): Report | undefined {
  return db.get<Report>(`${SELECT} WHERE id = ?`, id);
}

/** Those that wait come oldest first, and any other list newest first. */
export function listReports(db: Database, filter: ReportFilter, { limit, offset = 0 }: Paging): Report[] {
  const [where, values] = matching(filter);
  const order = filter.state === "open" || filter.state === "muted" ? "id" : "id DESC";
  return db.all(`${SELECT} WHERE ${where} ORDER BY ${order} LIMIT ? OFFSET ?`, ...values, limit, offset);
}

export function reportBacklog(db: Database, filter: ReportFilter): Backlog {
  const [where, values] = matching(filter);
  return db.get(
    `SELECT count(*) AS total, min(created_at) AS oldestAt FROM reports WHERE ${where}`,
    ...values,
  ) as Backlog;
}

export function lastReportId(db: Database): number {
  return db.value<number>("SELECT max(id) FROM reports") ?? 0;
}

export function resolveReport(
  db: Database,
  id: number,
  answer: Pick<Report, "resolvedAt" | "resolvedBy" | "outcome" | "grantedTier" | "reply" | "resolution">,
): void {
  db.run(
    "UPDATE reports SET (resolved_at, resolved_by, outcome, granted_tier, reply, resolution) = (?, ?, ?, ?, ?, ?) WHERE id = ?",
    answer.resolvedAt,
    answer.resolvedBy,
    answer.outcome,
    answer.grantedTier,
    answer.reply,
    answer.resolution,
    id,
  );
}

export function purgeReports(db: Database, did: string): void {
  db.run(
    `UPDATE reports SET reason = '', reply = iif(reply IS NULL, NULL, ''), resolution = iif(resolution IS NULL, NULL, '')
     WHERE did = ?1 OR reported_by = ?1`,
    did,
  );
}

/** What a deleted account sent about itself has nobody left to answer. */
export function closeOwnReports(db: Database, did: string, now: number): void {
  db.run(
    `UPDATE reports SET resolved_at = ?2, outcome = 'closed', reply = '', resolution = ''
     WHERE did = ?1 AND reported_by = ?1 AND resolved_at IS NULL`,
    did,
    now,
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

/** Only the conditions that are given enter the SQL, so that each can use its index. */
function matching({ state, kind, about, did, reportedBy, afterId }: ReportFilter): [string, SqlValue[]] {
  const given = Object.entries({
    [`${KIND} = ?`]: kind,
    "about = ?": about,
    "did = ?": did,
    "reported_by = ?": reportedBy,
    "id > ?": afterId,
  }).filter((pair): pair is [string, string | number] => pair[1] !== undefined);
  return [[STATES[state], ...given.map(([sql]) => sql)].join(" AND "), given.map(([, value]) => value)];
}
