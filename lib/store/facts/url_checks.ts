/** The shared cache of URL states, and which accounts use each URL. */
import { backoff } from "@/lib/base/clock.ts";
import type { Settings } from "@/lib/config/settings.ts";
import type { UrlResult } from "@/lib/protocol/lookups/url_check.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { fingerprint, fingerprints } from "@/lib/store/sqlite/fingerprint.ts";
import { isOfAccount } from "@/lib/store/sqlite/ranges.ts";

export type UrlState = "pending" | "ok" | "failed";

export interface UrlCheck {
  url: string;
  state: UrlState;
  detail: string | null;
  checkedAt: number | null;
}

/** SQL: each account with each of its URLs. */
export const USED_URLS = "url_uses JOIN url_checks ON id = url_id";

/** A URL that no account uses any more is forgotten. */
export function setUrlUses(db: Database, did: string, urls: string[]): void {
  const before = db.all<{ id: number; url: string }>(`SELECT id, url FROM ${USED_URLS} WHERE did = ?`, did);
  for (const url of new Set(urls)) {
    if (before.some((row) => row.url === url)) continue;
    const id = db.value<number>("SELECT id FROM url_checks WHERE url = ?", url) ??
      db.insert("INSERT INTO url_checks (url, lane) VALUES (?, ?)", url, fingerprint(new URL(url).host));
    db.run("INSERT OR IGNORE INTO url_uses (did, url_id) VALUES (?, ?)", did, id);
  }
  for (const { id } of before.filter(({ url }) => !urls.includes(url))) {
    db.run("DELETE FROM url_uses WHERE did = ? AND url_id = ?", did, id);
    db.run(
      "DELETE FROM url_checks WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM url_uses WHERE url_id = ?1)",
      id,
    );
  }
}

export function isDeadUrl(db: Database, url: string): boolean {
  return db.value("SELECT state FROM url_checks WHERE url = ?", url) === "failed";
}

export function usersOfUrl(db: Database, url: string): string[] {
  return db.column(`SELECT did FROM ${USED_URLS} WHERE url = ?`, url);
}

export function urlChecksOf(db: Database, did: string): UrlCheck[] {
  return db.all(
    `SELECT url, state, detail, checked_at AS checkedAt FROM ${USED_URLS} WHERE did = ? ORDER BY url`,
    did,
  );
}

export function dueUrlChecks(db: Database, now: number, limit: number, busyHosts: string[]): string[] {
  return db.column(
    `SELECT url FROM url_checks WHERE due_at <= ? AND lane NOT IN (SELECT value FROM json_each(?))
     ORDER BY due_at LIMIT ?`,
    now,
    fingerprints(busyHosts),
    limit,
  );
}

export function countUrlChecks(db: Database): Record<UrlState, number> {
  const rows = db.all<{ state: UrlState; count: number }>(
    "SELECT state, count(*) AS count FROM url_checks GROUP BY state",
  );
  return {
    pending: 0,
    ok: 0,
    failed: 0,
    ...Object.fromEntries(rows.map(({ state, count }) => [state, count])),
  };
}

/** Returns the state before and after. A dead site comes back only by answering. */
export function storeUrlResult(
  db: Database,
  { url, outcome, detail }: UrlResult,
  settings: Settings,
  now: number,
): { before: UrlState; after: UrlState } | undefined {
  const row = db.get<{ state: UrlState; failures: number; hard: number; since: number | null }>(
    "SELECT state, failures, hard_failures AS hard, failing_since AS since FROM url_checks WHERE url = ?",
    url,
  );
  if (!row) return undefined;
  const isOk = outcome === "ok";
  const failures = isOk ? 0 : row.failures + 1;
  const hard = isOk ? 0 : row.hard + Number(outcome === "hard");
  const since = isOk ? null : row.since ?? now;
  const isDead = hard >= settings.URL_CHECK_HARD_FAILURE_ATTEMPTS ||
    now - (since ?? now) >= settings.URL_CHECK_GIVE_UP_MS;
  const state = isOk ? "ok" : isDead ? "failed" : row.state;
  const wait = isOk
    ? settings.URL_CHECK_OK_TTL_MS
    : state === "failed"
    ? settings.URL_CHECK_FAILED_TTL_MS
    : backoff(failures, settings.URL_CHECK_RETRY_BASE_MS, settings.URL_CHECK_MAX_RETRY_MS);
  db.run(
    `UPDATE url_checks SET state = ?, detail = ?, failures = ?, hard_failures = ?, failing_since = ?,
       checked_at = ?, due_at = ? WHERE url = ?`,
    state,
    detail,
    failures,
    hard,
    since,
    now,
    Math.min(now + wait, Number.MAX_SAFE_INTEGER),
    url,
  );
  return { before: row.state, after: state };
}

export function importUrlState(db: Database, check: UrlCheck & { dueAt: number }): void {
  const sql =
    "UPDATE url_checks SET state = ?, detail = ?, checked_at = ?, due_at = ? WHERE url = ? AND checked_at IS NULL";
  db.run(sql, check.state, check.detail, check.checkedAt, check.dueAt, check.url);
}

/** Each keeps its state until it has been checked, so that no label moves for want of an answer. */
export function recheckAllUrls(db: Database): void {
  db.run("UPDATE url_checks SET due_at = 0");
}

export function subjectsUsingUrls(db: Database, did: string): string[] {
  return db.column(
    `SELECT DISTINCT did FROM url_uses WHERE ${isOfAccount("did")}`,
    did,
  );
}
