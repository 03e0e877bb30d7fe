/** The three trigram indexes. They give candidates, which are then compared with the rows themselves. */
import { crc32 } from "node:zlib";
import { fold } from "@/lib/base/text/clean.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** Each index, and the entries that it should hold. */
const ENTRIES = {
  account_search: "SELECT id, search_text AS text FROM subjects WHERE subject = did AND NOT gone",
  record_search: "SELECT id, search_text AS text FROM subjects WHERE subject <> did AND NOT gone",
  handle_search: "SELECT account_id AS id, handle AS text FROM accounts WHERE handle IS NOT NULL",
};

export type SearchIndex = keyof typeof ENTRIES;

export interface Candidates {
  ids: number[];
  /** False where a limit cut the list short. */
  isWhole: boolean;
}

/** Any of its spellings counts. */
export type Word = readonly [string, ...string[]];

/** How far the index is read for a word of one or two characters, when it is not the only word. */
const MOST_SHORT_MATCHES = 30_000;
const MOST_SHORT_WORDS = 3;
/** More trigrams of a word than this make a query slower and hardly narrower. */
const MOST_TRIGRAMS = 8;

/** One erasure and one rewrite both grow with the index, and cost about the same at this many entries. */
const BULK = 200;

/** Rows that may hold all of the words, the newest first as far as the index can tell. */
export function candidatesFor(db: Database, index: SearchIndex, words: Word[], most: number): Candidates {
  const waiting = db.column<number>(
    `SELECT id FROM ${index}_queue WHERE ${
      words.map(() => "(instr(text, ?) OR instr(text, ?))").join(" AND ")
    }`,
    ...words.flatMap(([first, second = first]) => [first, second]),
  );
  const long = words.filter(([text]) => [...text].length >= 3);
  const short = words.filter((word) => !long.includes(word)).map(([text]) => text).slice(0, MOST_SHORT_WORDS);
  const limit = words.length > 1 && short.length > 0 ? MOST_SHORT_MATCHES : most;
  let found = long.length > 0 ? withTrigrams(db, index, long, limit) : undefined;
  for (const text of short) {
    if (found?.isWhole && found.ids.length <= most) break;
    const next = withTrigramStart(db, index, text, limit);
    found = found ? narrowed(found, next) : next;
  }
  const { ids = [], isWhole = true } = found ?? {};
  return { ids: [...waiting, ...ids.slice(0, most)], isWhole: isWhole && ids.length <= most };
}

function withTrigrams(db: Database, index: SearchIndex, words: Word[], most: number): Candidates {
  const allOf = (text: string): string => {
    const trigrams = [...trigramsOf(text)];
    const step = Math.max(3, Math.ceil(trigrams.length / MOST_TRIGRAMS));
    return trigrams.filter((_, at) => at % step === 0 || at === trigrams.length - 1).map((part) =>
      `"${part.replaceAll('"', '""')}"`
    ).join(
      " AND ",
    );
  };
  const ids = idsOf(
    db,
    `SELECT rowid AS id FROM ${index} WHERE ${index} MATCH ? ORDER BY rowid DESC`,
    most,
    words.map((word) => `(${word.map(allOf).join(" OR ")})`).join(" AND "),
  );
  return { ids, isWhole: ids.length <= most };
}

/** A subject's entry ends in its identifiers, so each character of its words starts a trigram. */
function withTrigramStart(db: Database, index: SearchIndex, text: string, most: number): Candidates {
  const sql = `SELECT doc AS id FROM ${index}_terms WHERE term >= ? AND term <= ?`;
  const ids = idsOf(db, sql, most, text, `${text}\u{10ffff}`);
  return { ids: [...new Set(ids)].sort((a, b) => b - a), isWhole: ids.length <= most };
}

/** One more than `most` if there are more. One JSON list is many times cheaper to fetch than as many rows. */
function idsOf(db: Database, sql: string, most: number, ...values: string[]): number[] {
  return JSON.parse(
    db.value(`SELECT json_group_array(id) FROM (${sql} LIMIT ?)`, ...values, most + 1) ?? "[]",
  );
}

/** A list that was cut short cannot rule a row out, and only puts those that it has first. */
function narrowed(first: Candidates, second: Candidates): Candidates {
  const [base, other] = first.isWhole || !second.isWhole ? [first, second] : [second, first];
  const shared = new Set(other.ids);
  const rest = other.isWhole ? [] : base.ids.filter((id) => !shared.has(id));
  return { ids: [...base.ids.filter((id) => shared.has(id)), ...rest], isWhole: base.isWhole };
}

function trigramsOf(text: string): Set<string> {
  // SQLite reads these two as U+FFFD.
  const characters = [...text.replace(/[\ufffe\uffff]/g, "\ufffd")];
  return new Set(characters.slice(2).map((last, at) => `${characters[at]}${characters[at + 1]}${last}`));
}

/** Runs work that removes `count` entries. For many, writing the index afresh is quicker, and leaves as little. */
export function removeInBulk(db: Database, index: SearchIndex, count: number, work: () => void): void {
  if (count < BULK) return work();
  db.transaction(() => {
    db.run(`INSERT INTO ${index} (${index}, rank) VALUES ('secure-delete', 0)`);
    work();
    db.run(`INSERT INTO ${index} (${index}) VALUES ('optimize')`);
    db.run(`INSERT INTO ${index} (${index}, rank) VALUES ('secure-delete', 1)`);
  });
}

/** Names a row for which an index holds anything but the trigrams of its text. It only reads. */
export function findSearchIndexProblem(db: Database): string | undefined {
  for (const [index, entries] of Object.entries(ENTRIES)) {
    if (db.value(`SELECT v FROM ${index}_config WHERE k = 'secure-delete'`) !== 1) {
      return `The search index ${index} is set to keep the words of deleted records`;
    }
    const waiting = new Map(
      db.all<{ id: number; text: string }>(`SELECT * FROM ${index}_queue`).map(({ id, text }) => [id, text]),
    );
    // The index is in the order of its trigrams, so each row's are added up, and then taken off again.
    const sums = new Map<number, number>();
    const add = (id: number, trigram: string, sign: number): void =>
      void sums.set(id, (sums.get(id) ?? 0) + sign * crc32(trigram));
    for (const { id, text } of db.iterate<{ id: number; text: string }>(entries)) {
      if (waiting.get(id) === text) waiting.delete(id);
      else for (const trigram of trigramsOf(text)) add(id, trigram, 1);
    }
    const terms = `SELECT term, json_group_array(doc) AS ids FROM ${index}_terms GROUP BY term`;
    for (const { term, ids } of db.iterate<{ term: string; ids: string }>(terms)) {
      for (const id of JSON.parse(ids)) add(id, term, -1);
    }
    const [wrong] = [...waiting.keys(), ...sums.keys().filter((id) => sums.get(id) !== 0).take(1)];
    if (wrong === undefined) continue;
    const owner = index === "handle_search"
      ? db.value("SELECT did FROM accounts WHERE account_id = ?", wrong)
      : db.value("SELECT subject FROM subjects WHERE id = ?", wrong);
    return `The search index ${index} is wrong about ${owner ?? `its row ${wrong}`}`;
  }
  const rows = db.iterate<{ subject: string; website: string | null; text: string }>(
    "SELECT subject, website, search_text AS text FROM subjects",
  );
  for (const { subject, website, text } of rows) {
    if (text.split("\n").at(-2) !== fold(website ?? "")) {
      return `${subject} is shown with another website than it is found by`;
    }
  }
}
