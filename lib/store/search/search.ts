/** Finds listed subjects. However common the words, it reads a bounded number of rows. */
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { resolveReference } from "@/lib/store/facts/references.ts";
import { HAS_PROOF } from "@/lib/store/facts/site_claims.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { type Candidates, candidatesFor, type Word } from "./indexes.ts";
import { LONGEST_QUERY, readingsOf } from "./query.ts";

export const MOST_MATCHES = 5000;
/** A word with no more rows than this is rare enough to settle the search by itself. */
const FEW = 250;

export interface Match {
  id: number;
  tier: string;
  isClassified: boolean;
  isProved: boolean;
  labeledAt: number;
  /** Higher where the words are the whole of its name, handle or website, or start its words. */
  fit: number;
}

export interface Matches {
  matches: Match[];
  /** False where there were too many candidates to read them all. */
  isWhole: boolean;
}

type Row = [id: number, tier: string, classified: number, labeledAt: number, proved: number, text: string];

const HANDLE = "coalesce((SELECT handle FROM accounts WHERE accounts.did = subjects.did), '')";
const BY_ACCOUNT = "subjects INDEXED BY subjects_by_did";

/** Without `isRanked`, every match of words has the same fit, and no row's text has to be fetched. */
export function findMatches(
  db: Database,
  labeler: Labeler,
  typed: string,
  { isRanked }: { isRanked: boolean },
): Matches {
  const query = typed.slice(0, LONGEST_QUERY);
  const named = namedBy(db, labeler, query) ?? { ids: [], isWhole: true };
  const namedRows = rowsOf(db, labeler, named.ids, { words: [], withText: false });
  const matches = new Map(namedRows.map((row) => [row[0], matchOf(row, Infinity)]));
  let { isWhole } = named;
  // A handle can also be a website, or part of a longer handle.
  for (const words of /^(did:|at:\/)/.test(query) ? [] : readingsOf(query)) {
    const found = candidatesWith(db, labeler, words);
    for (const row of rowsOf(db, labeler, found.ids, { words, withText: isRanked })) {
      if (!matches.has(row[0])) matches.set(row[0], matchOf(row, isRanked ? fitOf(row[5], words) : 0));
    }
    isWhole &&= found.isWhole;
    if (matches.size > 0) break;
  }
  return { matches: [...matches.values()], isWhole };
}

function matchOf([id, tier, classified, labeledAt, proved]: Row, fit: number): Match {
  return { id, tier, isClassified: classified === 1, isProved: proved === 1, labeledAt, fit };
}

function fitOf(text: string, words: Word[]): number {
  const starts = words.filter(([word]) => !/[\p{L}\p{N}]/u.test(text[text.indexOf(word) - 1] ?? "")).length;
  const isWholeLine = words.length === 1 && text.split("\n").includes(words[0]?.[0] ?? "");
  // Among equals, the shorter name has less in it that was not asked for.
  return 2 * Number(isWholeLine) + starts + 1 / (2 + text.indexOf("\n"));
}

/** What a DID, handle, link or URI names, or what the start of a DID or URI could. */
function namedBy(db: Database, labeler: Labeler, query: string): Candidates | undefined {
  const named = resolveReference(db, query) ?? (/^(did:|at:\/\/did:)/.test(query) ? query : undefined);
  if (!named) return undefined;
  const { did, collection } = splitUri(named);
  const isOfRecords = labeler.scope !== "account";
  if (!isOfRecords && !labeler.collections.some((name) => name.startsWith(collection))) return undefined;
  const startingWith = (start: string): number[] =>
    db.column(
      "SELECT id FROM subjects WHERE subject >= ?1 AND subject < ?1 || char(127) LIMIT ?2",
      start,
      MOST_MATCHES + 1,
    );
  let ids = isOfRecords && collection ? startingWith(named) : db.column<number>(
    `SELECT id FROM ${BY_ACCOUNT} WHERE did = ? AND labeler = ? AND hidden = 0 AND unlisted = 0 ORDER BY id DESC LIMIT ?`,
    did,
    labeler.name,
    MOST_MATCHES + 1,
  );
  if (ids.length === 0 && !collection && query.endsWith(did)) {
    ids = startingWith(isOfRecords ? `at://${did}` : did);
  }
  return { ids: ids.slice(0, MOST_MATCHES), isWhole: ids.length <= MOST_MATCHES };
}

/**
 * One word may be in the name and another in the handle. That is followed up wherever few rows are in question.
 * Words that are all common must be together in one or the other.
 */
function candidatesWith(db: Database, labeler: Labeler, words: Word[]): Candidates {
  const index = labeler.scope === "account" ? "account_search" : "record_search";
  const joined = (lists: Candidates[]): Candidates => {
    const ids = [...new Set(lists.flatMap(({ ids }) => ids))];
    const isWhole = lists.every(({ isWhole }) => isWhole) && ids.length <= MOST_MATCHES;
    return { ids: ids.slice(0, MOST_MATCHES), isWhole };
  };
  const rareInHandles: Candidates[] = [];
  for (const word of words.length > 1 ? words : []) {
    const inHandles = byHandle(db, labeler, [word], FEW);
    if (!inHandles.isWhole) continue;
    const own = candidatesFor(db, index, [word], FEW);
    if (own.isWhole) return joined([own, inHandles]);
    rareInHandles.push(inHandles);
  }
  const own = candidatesFor(db, index, words, MOST_MATCHES);
  return joined(own.isWhole ? [own, ...rareInHandles, byHandle(db, labeler, words, MOST_MATCHES)] : [own]);
}

/** The listed subjects of the accounts whose handles may hold all of the words. */
function byHandle(db: Database, { name }: Labeler, words: Word[], most: number): Candidates {
  if (!words.every(([text]) => /^[a-z0-9.-]+$/.test(text))) return { ids: [], isWhole: true };
  const handles = candidatesFor(db, "handle_search", words.map(([text]) => [text]), most);
  if (most === FEW && !handles.isWhole) return handles;
  const ids = db.column<number>(
    `SELECT subjects.id FROM json_each(?) CROSS JOIN accounts ON account_id = value CROSS JOIN ${BY_ACCOUNT} USING (did)
     WHERE labeler = ? AND hidden = 0 AND unlisted = 0 LIMIT ?`,
    JSON.stringify(handles.ids),
    name,
    most + 1,
  );
  return { ids, isWhole: handles.isWhole && ids.length <= most };
}

/** The listed ones that hold every word. A handle is read only for a word that the row itself lacks. */
function rowsOf(
  db: Database,
  { name }: Labeler,
  ids: number[],
  { words, withText }: { words: Word[]; withText: boolean },
): Row[] {
  const holds = words.map((_, at) => {
    const places = [`?${3 + 2 * at}`, `?${4 + 2 * at}`];
    const tests = ["search_text", HANDLE].flatMap((text) =>
      places.map((place) => `instr(${text}, ${place})`)
    );
    return `AND (${tests.join(" OR ")})`;
  });
  const text = withText ? `search_text || char(10) || ${HANDLE}` : "''";
  const json = db.value<string>(
    `SELECT json_group_array(json_array(subjects.id, tier, hf_label NOTNULL, labeled_at, ${HAS_PROOF}, ${text}))
     FROM json_each(?1) CROSS JOIN subjects ON subjects.id = value
     WHERE labeler = ?2 AND NOT hidden AND NOT unlisted ${holds.join(" ")}`,
    JSON.stringify(ids),
    name,
    ...words.flatMap(([first, second = first]) => [first, second]),
  );
  return JSON.parse(json ?? "[]");
}
