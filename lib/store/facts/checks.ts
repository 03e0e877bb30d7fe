/** What a subject's verdict needs from elsewhere: records that it refers to, and its website's word on whose it is. */
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { SiteMethod } from "@/lib/protocol/lookups/site_proof.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { fingerprint, fingerprints } from "@/lib/store/sqlite/fingerprint.ts";
import { isOfAccount } from "@/lib/store/sqlite/ranges.ts";
import { readAccount } from "./accounts.ts";
import { didOfHandle } from "./handles.ts";

export interface CheckKey {
  /** A `record` only has to be there, and a `text` is read. */
  kind: "record" | "text" | "site";
  target: string;
}

export interface Check extends CheckKey {
  subject: string;
}

/** `false` is no: the record is not there, or the site names no such account. Otherwise its text, or the method. */
export type CheckAnswer = string | boolean;

export type AnsweredCheck = CheckKey & { answer: CheckAnswer | null };

/** `presumed` stands as the answer of a new check until it has been asked. */
export type WantedCheck = CheckKey & { presumed?: CheckAnswer };

/** The account or host that is asked. */
export function laneOf({ kind, target }: CheckKey): string {
  return kind === "site" ? new URL(target).host : splitUri(target).did;
}

const ASKING = "question = ?1 AND kind = ?2 AND target = ?3";

function asking({ kind, target }: CheckKey): [question: number, kind: string, target: string] {
  return [fingerprint(`${kind} ${target}`), kind, target];
}

export function checksOf(db: Database, subject: string): AnsweredCheck[] {
  return db.all<CheckKey & { answer: string | null }>(
    "SELECT kind, target, answer FROM checks WHERE subject = ?",
    subject,
  )
    .map((row) => ({ ...row, answer: JSON.parse(row.answer ?? "null") }));
}

/**
 * A record that another subject refers to already has its answer, and a site is asked once its URL has answered.
 * Says whether the subject gained a text in that way, which no look-up will announce.
 */
export function setChecks(
  db: Database,
  subject: string,
  wanted: readonly WantedCheck[],
  before: readonly CheckKey[],
): boolean {
  let hasGainedText = false;
  const isIn = (keys: readonly CheckKey[], { kind, target }: CheckKey): boolean =>
    keys.some((key) => key.kind === kind && key.target === target);
  for (const key of before.filter((key) => !isIn(wanted, key))) {
    db.run(`DELETE FROM checks WHERE ${ASKING} AND subject = ?4`, ...asking(key), subject);
  }
  for (const key of wanted.filter((key) => !isIn(before, key))) {
    const { kind, target, presumed } = key;
    const question = asking(key);
    const shared = kind === "site" ? undefined : db.get<{ answer: string | null; dueAt: number }>(
      `SELECT answer, due_at AS dueAt FROM checks WHERE ${ASKING} AND answer IS NOT 'false' LIMIT 1`,
      ...question,
    );
    const isWaiting = kind === "site" &&
      db.value("SELECT state FROM url_checks WHERE url = ?", target) !== "ok";
    db.run(
      "INSERT OR IGNORE INTO checks (question, kind, target, subject, lane, answer, due_at) VALUES (?, ?, ?, ?, ?, ?, ?)",
      ...question,
      subject,
      fingerprint(laneOf(key)),
      shared?.answer ?? (presumed === undefined ? null : JSON.stringify(presumed)),
      isWaiting ? null : shared?.dueAt ?? 0,
    );
    if (kind === "text" && shared?.answer) hasGainedText = true;
  }
  return hasGainedText;
}

export function dueChecks(db: Database, now: number, limit: number, fullLanes: string[] = []): Check[] {
  return db.all(
    `SELECT subject, kind, target FROM checks WHERE due_at <= ? AND lane NOT IN (SELECT value FROM json_each(?))
     ORDER BY due_at LIMIT ?`,
    now,
    fingerprints(fullLanes),
    limit,
  );
}

export function provingMethod(db: Database, subject: string, url: string): SiteMethod | undefined {
  const { answer } = checksOf(db, subject).find(({ kind, target }) => kind === "site" && target === url) ??
    {};
  return answer ? answer as SiteMethod : undefined;
}

export function recheckSite(db: Database, url: string): void {
  db.run(`UPDATE checks SET due_at = 0 WHERE ${ASKING}`, ...asking({ kind: "site", target: url }));
}

/** Its author may just have put right what was missing. */
export function recheckRefused(db: Database, subject: string): void {
  db.run("UPDATE checks SET due_at = 0 WHERE subject = ? AND answer = 'false'", subject);
}

export function recheckAllReferences(db: Database): void {
  db.run("UPDATE checks SET due_at = 0 WHERE kind <> 'site'");
}

/** A site answers for one account, and a record for all that refer to it. */
const SAME_QUESTION = `${ASKING} AND (kind <> 'site' OR subject = ?4)`;

/** Returns the subjects that had another answer, each with that answer. */
export function storeCheckAnswer(
  db: Database,
  check: Check,
  answer: CheckAnswer,
  dueAt: number | null,
): { subject: string; before: CheckAnswer | null }[] {
  const values = [...asking(check), check.subject, JSON.stringify(answer)];
  const changed = db.all<{ subject: string; answer: string | null }>(
    `SELECT subject, answer FROM checks WHERE ${SAME_QUESTION} AND answer IS NOT ?5`,
    ...values,
  );
  db.run(`UPDATE checks SET answer = ?5, failures = 0, due_at = ?6 WHERE ${SAME_QUESTION}`, ...values, dueAt);
  return changed.map((row) => ({ subject: row.subject, before: JSON.parse(row.answer ?? "null") }));
}

/** A failure keeps the answer that there was. */
export function storeCheckFailure(db: Database, check: Check, dueAfter: (failures: number) => number): void {
  const values = [...asking(check), check.subject];
  const failures = 1 +
    (db.value<number>(`SELECT max(failures) FROM checks WHERE ${SAME_QUESTION}`, ...values) ?? 0);
  db.run(
    `UPDATE checks SET failures = ?5, due_at = ?6 WHERE ${SAME_QUESTION}`,
    ...values,
    failures,
    dueAfter(failures),
  );
}

export function removeChecksOfAccount(db: Database, did: string): void {
  db.run(`DELETE FROM checks WHERE ${isOfAccount("subject")}`, did);
}

/** The texts that were fetched from an account's records. */
export function textsFromAccount(db: Database, did: string): Check[] {
  return db.all(
    `SELECT subject, kind, target FROM checks WHERE lane = ?2 AND kind = 'text' AND ${
      isOfAccount("target")
    } GROUP BY target`,
    did,
    fingerprint(did),
  );
}

export function subjectsCitingText(db: Database, target: string): string[] {
  return db.column(`SELECT subject FROM checks WHERE ${ASKING}`, ...asking({ kind: "text", target }));
}

/** A reference can name the account by its handle. */
export function authorOf(db: Database, target: string): string | undefined {
  const { did: name } = splitUri(target);
  return name.startsWith("did:") ? name : didOfHandle(db, name);
}

export function hasInactiveAuthor(db: Database, target: string): boolean {
  return readAccount(db, authorOf(db, target) ?? "").status !== "active";
}
