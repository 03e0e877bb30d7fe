/** The part of format 2 that concerns search. Triggers keep the indexes, whichever statement changes a row. */
import { shortAddress, websiteIn } from "@/lib/base/urls.ts";
import { searchTextOf } from "@/lib/store/search/entry.ts";
import { kindOf } from "@/lib/store/sqlite/collections.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** FTS5 writes a segment for each statement, so entries wait in a table, which a search reads too, and go in together. */
const BATCH = 256;

export function addSearch(db: Database): void {
  db.exec(`
    ALTER TABLE subjects ADD COLUMN website TEXT; -- host and path, from the records of the published decision
    DROP INDEX subjects_by_time;
    DROP INDEX subjects_by_did;`);
  for (const { typed, ...row } of db.all<Row>(SUBJECTS)) {
    const website = websiteOf(typed);
    db.run(
      "UPDATE subjects SET website = ?, search_text = ? WHERE id = ?",
      website,
      searchTextOf({ ...row, website }),
      row.id,
    );
  }
  db.exec(`
    CREATE INDEX subjects_by_time ON subjects (labeler, hidden, unlisted, labeled_at, id, tier, hf_label);
    CREATE INDEX subjects_by_did ON subjects (did, labeler, hidden, unlisted);
    ${subjectIndex("account_search", "=")}
    ${subjectIndex("record_search", "<>")}

    -- The first part of this step left no handle verified, so there is none to index.
    ${index("handle_search")}
    CREATE TRIGGER handle_search_added AFTER INSERT ON accounts WHEN new.handle IS NOT NULL BEGIN ${ADD_HANDLE} END;
    CREATE TRIGGER handle_search_removed AFTER DELETE ON accounts BEGIN ${REMOVE_HANDLE} END;
    CREATE TRIGGER handle_search_changed AFTER UPDATE OF handle ON accounts WHEN new.handle IS NOT old.handle
    BEGIN ${REMOVE_HANDLE} ${ADD_HANDLE} END;`);
}

type Row = { id: number; subject: string; name: string; typed: unknown };

/**
 * The next verdict would bring the website too, but changing an entry costs far more than making it. It is taken
 * only where the stored profile is the one that was judged and published.
 */
const SUBJECTS = `SELECT id, subject, name, (
    SELECT whole ->> 'website' FROM accounts JOIN records USING (account_id)
      JOIN record_values ON record_values.id = value_id
    WHERE accounts.did = subjects.subject AND kind = '${
  kindOf("app.certified.actor.profile")
}' AND rkey = 'self'
      AND NOT imported AND NOT gone AND json_valid(whole)
      AND NOT EXISTS (SELECT 1 FROM withheld WHERE withheld.subject = subjects.subject)
      AND NOT EXISTS (SELECT 1 FROM due WHERE (due.labeler, due.subject) = (subjects.labeler, subjects.subject))
  ) AS typed FROM subjects`;

function websiteOf(typed: unknown): string | null {
  const url = typeof typed === "string" && typed.length < 254 &&
    websiteIn(typed.trim(), { ALLOW_PRIVATE_NETWORK: false });
  return url ? shortAddress(url) : null;
}

const REMOVE_HANDLE = remove("handle_search", "old.account_id", "old.handle");
const ADD_HANDLE =
  "INSERT INTO handle_search_queue SELECT new.account_id, new.handle WHERE new.handle IS NOT NULL;";

/** Accounts and records have an index each, so that one's many matches cannot crowd out the other's few. */
function subjectIndex(name: string, comparison: string): string {
  const belongs = (row: string): string => `${row}.subject ${comparison} ${row}.did`;
  const add = `INSERT INTO ${name}_queue SELECT new.id, new.search_text WHERE NOT new.gone;`;
  const drop = remove(name, "old.id", "iif(old.gone, NULL, old.search_text)");
  return `${index(name)}
    INSERT INTO ${name} (rowid, text) SELECT id, search_text FROM subjects WHERE ${
    belongs("subjects")
  } AND NOT gone;
    CREATE TRIGGER ${name}_added AFTER INSERT ON subjects WHEN ${belongs("new")} BEGIN ${add} END;
    CREATE TRIGGER ${name}_removed AFTER DELETE ON subjects WHEN ${belongs("old")} BEGIN ${drop} END;
    CREATE TRIGGER ${name}_changed AFTER UPDATE OF search_text, gone ON subjects
      WHEN ${
    belongs("new")
  } AND (new.search_text, new.gone) <> (old.search_text, old.gone) BEGIN ${drop} ${add} END;`;
}

/** It holds neither the text nor positions: only which rows have each trigram. Small pages make seeks and erasures quick. */
function index(name: string): string {
  return `
    CREATE VIRTUAL TABLE ${name} USING fts5 (
      text, content = '', columnsize = 0, detail = none, tokenize = 'trigram case_sensitive 1'
    );
    INSERT INTO ${name} (${name}, rank) VALUES ('secure-delete', 1), ('pgsz', 400);
    CREATE VIRTUAL TABLE ${name}_terms USING fts5vocab (${name}, instance);
    CREATE TABLE ${name}_queue (id INTEGER PRIMARY KEY, text TEXT NOT NULL) STRICT;
    CREATE TRIGGER ${name}_filled AFTER INSERT ON ${name}_queue WHEN (SELECT count(*) FROM ${name}_queue) >= ${BATCH}
    BEGIN
      INSERT INTO ${name} (rowid, text) SELECT id, text FROM ${name}_queue ORDER BY id;
      DELETE FROM ${name}_queue;
    END;`;
}

function remove(name: string, id: string, text: string): string {
  return `
    INSERT INTO ${name} (${name}, rowid, text) SELECT 'delete', ${id}, ${text}
      WHERE ${text} IS NOT NULL AND NOT EXISTS (SELECT 1 FROM ${name}_queue WHERE id = ${id});
    DELETE FROM ${name}_queue WHERE id = ${id};`;
}
