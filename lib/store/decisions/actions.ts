/** The log of what moderators did. It is for them alone; what the public may check is in the ledger. */
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Database, SqlValue } from "@/lib/store/sqlite/database.ts";
import type { Paging } from "./paging.ts";

/** Each action, with what a sentence says of whoever took it. */
export const ACTIONS = {
  grant: "granted",
  decline: "declined",
  resolve: "closed",
  release: "released",
  reject: "rejected",
  pin: "pinned",
  lift: "lifted the pin on",
  mark: "put a test mark on",
  unmark: "lifted the test mark on",
  mute: "muted",
  unmute: "unmuted",
  rescore: "rescored",
} as const;

export type ActionName = keyof typeof ACTIONS;

export const ACTION_NAMES = Object.keys(ACTIONS) as ActionName[];

const SUBJECTS_SHOWN = 5;

export interface Action {
  id: number;
  takenAt: number;
  /** A moderator's DID, `token`, or `cli` with the system user's name. */
  actor: string;
  action: ActionName;
  /** Tiers and ids. */
  detail: string;
  /** What the moderator wrote. */
  words: string;
  /** How many subjects it touched, of which a list gives the first few. */
  count: number;
  subjects: string[];
}

export interface ActionFilter {
  actor?: string;
  action?: ActionName;
  /** Actions on this subject or on its whole account. */
  subject?: string;
  /** Actions on this account or on any of its records. */
  did?: string;
}

export function storeAction(db: Database, entry: Omit<Action, "id">): void {
  const id = db.insert(
    "INSERT INTO actions (taken_at, actor, action, detail, words, count) VALUES (?, ?, ?, ?, ?, ?)",
    entry.takenAt,
    entry.actor,
    entry.action,
    entry.detail,
    entry.words,
    entry.count,
  );
  for (const subject of entry.subjects) {
    db.run("INSERT OR IGNORE INTO action_subjects VALUES (?, ?, ?)", splitUri(subject).did, subject, id);
  }
}

/** Newest first. */
export function listActions(db: Database, filter: ActionFilter, { limit, offset = 0 }: Paging): Action[] {
  const [where, values] = matching(filter);
  return db.all<Omit<Action, "subjects">>(
    `SELECT id, taken_at AS takenAt, actor, action, detail, words, count FROM actions WHERE ${where}
     ORDER BY id DESC LIMIT ? OFFSET ?`,
    ...values,
    limit,
    offset,
  ).map((row) => ({
    ...row,
    subjects: db.column(
      "SELECT subject FROM action_subjects WHERE action_id = ? LIMIT ?",
      row.id,
      SUBJECTS_SHOWN,
    ),
  }));
}

export function countActions(db: Database, filter: ActionFilter): number {
  const [where, values] = matching(filter);
  return db.value<number>(`SELECT count(*) FROM actions WHERE ${where}`, ...values) ?? 0;
}

export function listActors(db: Database): string[] {
  return db.column("SELECT DISTINCT actor FROM actions ORDER BY actor");
}

/** Words on several accounts may name any of them, so they go with the first. */
export function purgeActionWords(db: Database, did: string): void {
  db.run(
    "UPDATE actions SET words = '' WHERE words <> '' AND id IN (SELECT action_id FROM action_subjects WHERE did = ?)",
    did,
  );
}

function matching({ actor, action, subject, did: account }: ActionFilter): [string, SqlValue[]] {
  const where = "actor = coalesce(?, actor) AND action = coalesce(?, action)";
  const values = [actor ?? null, action ?? null];
  if (account !== undefined) {
    return [`${where} AND id IN (SELECT action_id FROM action_subjects WHERE did = ?)`, [...values, account]];
  }
  if (subject === undefined) return [where, values];
  const { did } = splitUri(subject);
  return [
    `${where} AND id IN (SELECT action_id FROM action_subjects WHERE did = ? AND subject IN (?, ?))`,
    [...values, did, subject, did],
  ];
}
