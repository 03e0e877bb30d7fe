/** Derives the label log's flags and the running counts, and compares. It reads across tables by design. */
import { sha256 } from "@/lib/base/hash.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { retiredSeq } from "@/lib/store/labels/log.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const COUNTS = {
  listed_counts: {
    key: "labeler, hour, tier, classified",
    derived: `SELECT labeler, labeled_at / 3600000, tier, hf_label IS NOT NULL, count(*) FROM subjects
      WHERE NOT hidden AND NOT unlisted GROUP BY 1, 2, 3, 4`,
  },
  label_counts: {
    key: "labeler, minute, val",
    // The LIMIT keeps SQLite from merging the two queries, and unpacking a body for each field.
    derived:
      `SELECT body ->> 'labeler', unixepoch(substr(body ->> 'decidedAt', 1, 16)) / 60, val, count(DISTINCT id)
      FROM (SELECT id, val, unpacked(body) AS body FROM labels JOIN receipts ON id = receipt_id WHERE neg IS NOT 1 LIMIT -1)
      WHERE body ->> 'status' = 'published' AND body ->> 'inputsHash' IS NOT NULL GROUP BY 1, 2, 3`,
  },
};

export function findLabelProblem(db: Database, did: string): string | undefined {
  const misflagged = db.value<number>(
    `SELECT seq FROM (SELECT seq, newest, seq = max(seq) OVER (PARTITION BY src, uri, val) AS is_last FROM labels)
     WHERE newest <> (is_last AND seq > ?) ORDER BY seq LIMIT 1`,
    retiredSeq(db),
  );
  if (misflagged) return `Label ${misflagged} is wrongly marked as the newest or as superseded`;

  // Labels that expire may stand side by side, and an imported log may have left several tiers.
  const doubled = db.value<string>(
    `SELECT uri FROM labels WHERE newest AND neg IS NOT 1 AND src = ?1 AND exp IS NULL
       AND val IN (SELECT value FROM json_each(?2)) GROUP BY uri
     HAVING count(*) > 1 AND sum((SELECT rule_id FROM receipts WHERE id = receipt_id) IS NOT NULL) > 0`,
    did,
    JSON.stringify(CATALOG.all.flatMap(({ tiers }) => tiers.map(({ value }) => value))),
  );
  return doubled && `${doubled} has more than one active tier`;
}

export function findCountProblem(db: Database): string | undefined {
  for (const [table, { key, derived }] of Object.entries(COUNTS)) {
    const row = db.get<object>(
      `WITH derived (${key}, count) AS MATERIALIZED (${derived}), served AS (SELECT ${key}, count FROM ${table} WHERE count <> 0)
       SELECT ${key} FROM (SELECT * FROM served EXCEPT SELECT * FROM derived)
       UNION ALL SELECT ${key} FROM (SELECT * FROM derived EXCEPT SELECT * FROM served) LIMIT 1`,
    );
    if (row) return `The row ${Object.values(row).join(" ")} of ${table} has the wrong count`;
  }
}

export function findConfigProblem(db: Database): string | undefined {
  for (const { hash, config } of db.iterate<{ hash: string; config: string }>("SELECT * FROM rule_configs")) {
    if (sha256(config) !== hash) return `The row ${hash} of rule_configs does not match its hash`;
  }
}

/** Those that the audit reads as text, and in which nothing is stored as it was typed. */
const PLAIN_TABLES = [
  ..."labels receipts receipt_inputs records record_values rule_configs signing_keys meta".split(" "),
  ...["account", "record", "handle"].map((index) => `${index}_search_queue`),
];

/** The driver ends a text at a NUL and SQL does not, so a row with one would pass here and be missed by a query. */
export function findNulProblem(db: Database): string | undefined {
  for (const table of PLAIN_TABLES) {
    const cases = db.column<string>("SELECT name FROM pragma_table_info(?) WHERE type = 'TEXT'", table)
      .map((name) => `WHEN instr(CAST("${name}" AS BLOB), x'00') THEN '${name}'`);
    const column = db.value<string>(
      `SELECT CASE ${cases.join(" ")} END AS found FROM ${table} WHERE found IS NOT NULL LIMIT 1`,
    );
    if (column) return `A row of ${table} has a NUL character in its ${column}`;
  }
}

/** Answers come through the indexes, and the audit reads the tables. */
export function findFileProblem(db: Database): string | undefined {
  const verdict = db.value<string>("PRAGMA integrity_check(1)");
  return verdict === "ok" ? undefined : `The file is damaged: ${verdict}`;
}
