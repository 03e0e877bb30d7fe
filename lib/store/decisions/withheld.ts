/** The newest decision on each subject, where that is not the published one. */
import { parseOr } from "@/lib/base/json.ts";
import { fallbackName, type Verdict } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Cause, SubjectKey } from "@/lib/store/facts/due.ts";
import type { Database, SqlValue } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/sqlite/meta.ts";
import type { Backlog } from "./paging.ts";

/**
 * `staged` waits for the rest of a wave of changes, which is then `cleared` or has `tripped` the guard.
 * `released` has the operator's consent, and is published if it is still current.
 */
export type WithheldState =
  | "detect-only"
  | "quarantine"
  | "rejected"
  | "staged"
  | "cleared"
  | "tripped"
  | "released";

/** The tier of a withdrawal. No labeler may use it as a value. */
export const NO_LABEL = "none";

export interface Withheld extends SubjectKey {
  /** A new tier gets a new id, so an id never stands for a verdict that the operator has not seen. */
  id: number;
  name: string;
  state: WithheldState;
  reason: string;
  ruleId: string;
  /** `NO_LABEL` where a label is to be withdrawn. */
  tier: string;
  publishedTier: string | null;
  verdict: Verdict;
  decisionHash: string;
  receiptId: number | null;
  createdAt: number;
  reviewAt: number | null;
}

export interface WithheldFilter {
  state: WithheldState;
  labeler?: string;
  ruleId?: string;
  ids?: number[];
  /** Why it is held. */
  reason?: string;
  /** Only what had entered quarantine when `lastArrival` gave this. */
  upTo?: number;
}

type Row = Omit<Withheld, "verdict"> & { verdict: string };

const SELECT =
  `SELECT id, labeler, subject, name, state, reason, rule_id AS ruleId, tier, published_tier AS publishedTier,
  verdict, decision_hash AS decisionHash, receipt_id AS receiptId, created_at AS createdAt, review_at AS reviewAt FROM withheld`;
const OF_SUBJECT = `${SELECT} WHERE labeler = ? AND subject = ?`;
const MATCHING = `WHERE state = ?1 AND (?2 IS NULL OR labeler = ?2) AND (?3 IS NULL OR rule_id = ?3)
  AND (?4 IS NULL OR id IN (SELECT value FROM json_each(?4))) AND (?5 IS NULL OR reason = ?5)
  AND (?6 IS NULL OR arrival <= ?6)`;

export function readWithheld(db: Database, { labeler, subject }: SubjectKey): Withheld | undefined {
  const row = db.get<Row>(OF_SUBJECT, labeler, subject);
  return row && fromRow(row);
}

export function withheldById(db: Database, id: number): Withheld | undefined {
  const row = db.get<Row>(`${SELECT} WHERE id = ?`, id);
  return row && fromRow(row);
}

export function listWithheld(db: Database, filter: WithheldFilter, limit: number, offset = 0): Withheld[] {
  return db.all<Row>(
    `${SELECT} ${MATCHING} ORDER BY id DESC LIMIT ?7 OFFSET ?8`,
    ...valuesOf(filter),
    limit,
    offset,
  )
    .map(fromRow);
}

export function withheldBacklog(db: Database, filter: WithheldFilter): Backlog {
  return db.get(
    `SELECT count(*) AS total, min(created_at) AS oldestAt FROM withheld ${MATCHING}`,
    ...valuesOf(filter),
  ) as Backlog;
}

export interface HeldGroup extends Pick<Withheld, "labeler" | "ruleId" | "reason"> {
  count: number;
}

/** What is in quarantine and entered it after the given arrival, the largest group first. */
export function quarantineGroups(db: Database, after = 0): HeldGroup[] {
  return db.all(
    `SELECT labeler, rule_id AS ruleId, reason, count(*) AS count FROM withheld WHERE state = 'quarantine' AND arrival > ?
     GROUP BY 1, 2, 3 ORDER BY count DESC`,
    after,
  );
}

/** Rises with each entry into quarantine. */
export function lastArrival(db: Database): number {
  return readMetaJson(db, "quarantine_arrivals") ?? 0;
}

/** An entry keeps its arrival for as long as it stays in quarantine. */
function arrivalOf(db: Database, id: number | null): number {
  const known = db.value<number>("SELECT arrival FROM withheld WHERE id = ? AND state = 'quarantine'", id);
  if (known !== undefined) return known;
  const next = lastArrival(db) + 1;
  writeMetaJson(db, "quarantine_arrivals", next);
  return next;
}

export function countWithheld(db: Database, filter: WithheldFilter): number {
  return db.value<number>(`SELECT count(*) FROM withheld ${MATCHING}`, ...valuesOf(filter)) ?? 0;
}

export function moveWithheld(
  db: Database,
  filter: WithheldFilter,
  state: WithheldState,
): Pick<Withheld, "id" | "labeler" | "subject" | "tier" | "reason">[] {
  return db.all(
    `UPDATE withheld SET state = ?7 ${MATCHING} RETURNING id, labeler, subject, tier, reason`,
    ...valuesOf(filter),
    state,
  );
}

export function saveWithheld(
  db: Database,
  entry: Omit<Withheld, "id"> & { id: number | null; hidden: boolean },
): void {
  db.run(
    `INSERT OR REPLACE INTO withheld (id, labeler, subject, did, name, hidden, state, reason, rule_id, tier,
       published_tier, verdict, decision_hash, receipt_id, created_at, review_at, arrival)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    entry.id,
    entry.labeler,
    entry.subject,
    splitUri(entry.subject).did,
    entry.name,
    Number(entry.hidden),
    entry.state,
    entry.reason,
    entry.ruleId,
    entry.tier,
    entry.publishedTier,
    JSON.stringify(entry.verdict),
    entry.decisionHash,
    entry.receiptId,
    entry.createdAt,
    entry.reviewAt,
    entry.state === "quarantine" ? arrivalOf(db, entry.id) : null,
  );
}

export function removeWithheld(db: Database, id: number): void {
  db.run("DELETE FROM withheld WHERE id = ?", id);
}

/** Whether it is left out of the public count. */
export function setWithheldHidden(db: Database, id: number, hidden: boolean): void {
  db.run("UPDATE withheld SET hidden = ?2 WHERE id = ?1 AND hidden <> ?2", id, Number(hidden));
}

export function hideWithheldOfAccount(db: Database, did: string): void {
  db.run("UPDATE withheld SET hidden = 1 WHERE did = ? AND NOT hidden", did);
}

/** Its signals keep their codes. The next judgement writes the rest again. */
export function eraseWithheldWords(db: Database, { id, subject, verdict }: Withheld): void {
  const wordless = {
    ...verdict,
    signals: verdict.signals.map(({ code, field }) => ({ code, field, text: "", message: code })),
    notes: [],
  };
  db.run(
    "UPDATE withheld SET name = ?, verdict = ?, decision_hash = '' WHERE id = ?",
    fallbackName(subject),
    JSON.stringify(wordless),
    id,
  );
}

export function hasWithheld(db: Database, labeler: string): boolean {
  return db.get("SELECT 1 FROM withheld WHERE labeler = ? LIMIT 1", labeler) !== undefined;
}

export function withheldOfAccount(db: Database, did: string): SubjectKey[] {
  return db.all("SELECT labeler, subject FROM withheld WHERE did = ?", did);
}

export function withheldOfLabeler(db: Database, labeler: string): string[] {
  return db.column("SELECT subject FROM withheld WHERE labeler = ?", labeler);
}

/** Subjects that have been judged but have no published tier yet. */
export function countUnpublished(db: Database, labeler: string): number {
  return db.value<number>(
    "SELECT count(*) FROM withheld WHERE labeler = ? AND published_tier IS NULL AND NOT hidden",
    labeler,
  ) ?? 0;
}

function valuesOf({ state, labeler, ruleId, ids, reason, upTo }: WithheldFilter): SqlValue[] {
  return [
    state,
    labeler ?? null,
    ruleId ?? null,
    ids ? JSON.stringify(ids) : null,
    reason ?? null,
    upTo ?? null,
  ];
}

function fromRow(row: Row): Withheld {
  return {
    ...row,
    verdict: parseOr(row.verdict, { tier: row.tier, score: 0, breakdown: {}, signals: [], notes: [] }),
  };
}

export function setWithheldState(db: Database, id: number, state: WithheldState): void {
  db.run("UPDATE withheld SET state = ? WHERE id = ?", state, id);
}

/** While a change is staged, its reason is what had it judged. */
export function stagedOf(db: Database, labeler: string): { id: number; subject: string; cause: Cause }[] {
  return db.all(
    "SELECT id, subject, iif(reason = 'rescore', 'rules', reason) AS cause FROM withheld WHERE state = 'staged' AND labeler = ?",
    labeler,
  );
}
