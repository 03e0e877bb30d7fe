/** Operators' pins. One outlives its record, so that deleting and rewriting the record does not shed it. */
import { isoTime } from "@/lib/base/clock.ts";
import type { Labeler, Override } from "@/lib/labelers/contract/labeler.ts";
import { LIKELY_TEST } from "@/lib/labelers/contract/rubric.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { Paging } from "./paging.ts";
import { readTestMark } from "./test_marks.ts";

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

/** A subject's own pin or, where its labeler has a tier for tests, its account's test mark. */
export function overrideFor(
  db: Database,
  labeler: Labeler,
  subject: string,
  now: number,
): Override | undefined {
  const pin = readOverride(db, subject, now);
  if (pin || !labeler.tiers.some(({ value }) => value === LIKELY_TEST)) return pin;
  const mark = readTestMark(db, splitUri(subject).did);
  return mark && {
    tier: LIKELY_TEST,
    reason: `Marked as a test account${mark.reason && `: ${mark.reason}`}`,
    expiresAt: null,
  };
}

export interface Pin extends Override {
  subject: string;
  /** Both are from the log, which an older or restored database may lack. */
  pinnedAt: number | null;
  pinnedBy: string | null;
}

export interface PinFilter {
  tier?: string;
  did?: string;
}

const LISTED = `${IN_FORCE} AND tier = coalesce(?, tier) AND did = coalesce(?, did)
  AND NOT EXISTS (SELECT 1 FROM accounts WHERE did = overrides.did AND status = 'deleted')`;

/** Newest first. */
export function listOverrides(
  db: Database,
  now: number,
  { tier, did, limit, offset = 0 }: PinFilter & Paging,
): Pin[] {
  return db.all<Row & Pick<Pin, "pinnedAt" | "pinnedBy">>(
    `SELECT pin.*, taken_at AS pinnedAt, actor AS pinnedBy FROM (${LISTED}) AS pin LEFT JOIN actions ON actions.id = (
       SELECT max(id) FROM action_subjects JOIN actions ON id = action_id
       WHERE did = pin.did AND subject = pin.subject AND action IN ('pin', 'grant'))
     ORDER BY actions.id DESC, pin.subject LIMIT ? OFFSET ?`,
    now,
    tier ?? null,
    did ?? null,
    limit,
    offset,
  ).map((row) => ({ subject: row.subject, ...fromRow(row), pinnedAt: row.pinnedAt, pinnedBy: row.pinnedBy }));
}

export function countOverrides(db: Database, now: number, { tier, did }: PinFilter = {}): number {
  return db.value<number>(`SELECT count(*) FROM (${LISTED})`, now, tier ?? null, did ?? null) ?? 0;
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
