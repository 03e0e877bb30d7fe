/** Puts a table's rows in order of time, on disk, since a table may be in any order and larger than memory. */
import { isoTime } from "@/lib/base/clock.ts";
import { sha256 } from "@/lib/base/hash.ts";
import type { TableRow } from "@/lib/drift/input/table.ts";
import { POST } from "@/lib/drift/rules/labeler.ts";
import type { RecordEvent } from "@/lib/protocol/events/events.ts";
import { Database } from "@/lib/store/sqlite/database.ts";

const PAGE_SIZE = 1000;

export class SortedRows {
  readonly #db: Database;
  #count = 0;

  /** The caller removes the file afterwards. */
  constructor(scratchPath: string) {
    this.#db = new Database(scratchPath);
    this.#db.exec(`PRAGMA synchronous = OFF; PRAGMA cache_size = -32000; BEGIN;
      CREATE TABLE rows (id INTEGER PRIMARY KEY, line INTEGER, time INTEGER, did TEXT, rkey TEXT, lang TEXT, text TEXT, hash TEXT UNIQUE)`);
  }

  get count(): number {
    return this.#count;
  }

  /** False for a row that is there already, as happens where two downloads overlap. */
  add({ line, time, did, rkey, lang, text }: TableRow): boolean {
    const hash = sha256([time, did, rkey, text].join("\n")).slice(0, 16);
    const added = this.#db.run(
      "INSERT OR IGNORE INTO rows VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
      line,
      time,
      did,
      rkey,
      lang,
      text,
      hash,
    );
    this.#count += added;
    return added > 0;
  }

  /** A row without a URI gets a record key that gives its place in time and its line in the file. */
  *batches(): Generator<RecordEvent[]> {
    this.#db.exec("CREATE INDEX rows_by_time ON rows (time)");
    const sql = `SELECT * FROM rows WHERE (time, id) > (?, ?) ORDER BY time, id LIMIT ${PAGE_SIZE}`;
    let place = 0, after = { time: 0, id: 0 };
    for (let page; (page = this.#db.all<TableRow & { id: number }>(sql, after.time, after.id)).length > 0;) {
      after = page.at(-1)!;
      yield page.map(({ line, time, did, rkey, lang, text }) => {
        const rev = `${++place}`.padStart(9, "0");
        const value = { text, createdAt: isoTime(time), langs: [lang] };
        return {
          kind: "record",
          did,
          collection: POST,
          rkey: rkey ?? `${rev}-line-${line}`,
          rev,
          cid: null,
          value,
          observedAt: time,
        };
      });
    }
  }

  [Symbol.dispose](): void {
    this.#db.close();
  }
}
