/** Checks that what is served agrees with the label log. It reads across tables by design. */
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { retiredSeq } from "@/lib/store/labels/log.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta } from "@/lib/store/sqlite/meta.ts";

const ACTIVE = "newest AND neg IS NOT 1 AND src = ?1";

export function findStateProblem(db: Database): string | undefined {
  const did = readMeta(db, "did") ?? "";
  const misflagged = db.value<number>(
    `SELECT seq FROM (SELECT seq, newest, seq = max(seq) OVER (PARTITION BY src, uri, val) AS is_last FROM labels)
     WHERE newest <> (is_last AND seq > ?) ORDER BY seq LIMIT 1`,
    retiredSeq(db),
  );
  if (misflagged) return `Label ${misflagged} is wrongly marked as the newest or as superseded`;

  // Labels that expire may stand side by side, and an imported log may have left several tiers.
  const doubled = db.value<string>(
    `SELECT uri FROM labels WHERE ${ACTIVE} AND exp IS NULL AND val IN (SELECT value FROM json_each(?2)) GROUP BY uri
     HAVING count(*) > 1 AND sum((SELECT rule_id FROM receipts WHERE id = receipt_id) IS NOT NULL) > 0`,
    did,
    JSON.stringify(CATALOG.all.flatMap(({ tiers }) => tiers.map(({ value }) => value))),
  );
  if (doubled) return `${doubled} has more than one active tier`;

  const unlabelled = db.value<string>(
    `SELECT subject FROM subjects, json_each(label_uris) AS target
     WHERE NOT imported AND NOT EXISTS (SELECT 1 FROM labels WHERE ${ACTIVE} AND uri = target.value AND val = tier)
       AND NOT EXISTS (SELECT 1 FROM due WHERE due.labeler = subjects.labeler AND due.subject = subjects.subject)
       AND NOT EXISTS (SELECT 1 FROM withheld WHERE withheld.subject = subjects.subject)`,
    did,
  );
  return unlabelled && `${unlabelled} is listed with a tier that is not its active label`;
}
