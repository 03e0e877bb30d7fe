/** Finds where what an older database or service left may disagree with the facts. */
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { SubjectKey } from "./due.ts";

/** Those with no verdict of ours yet, which an import has just queued. */
export function queuedImports(db: Database): SubjectKey[] {
  return db.all(
    "SELECT labeler, subject FROM due CROSS JOIN subjects USING (subject, labeler) WHERE imported",
  );
}

/** Those whose rows may be older than their records. */
export function frozenSubjects(db: Database): SubjectKey[] {
  return db.all(
    `SELECT labeler, subject FROM withheld UNION SELECT labeler, subject FROM due
     UNION SELECT labeler, subject FROM subjects WHERE gone`,
  );
}

export function subjectsWithPurgedInputs(db: Database): (SubjectKey & { id: number })[] {
  return db.all(
    "SELECT id, labeler, subject FROM subjects JOIN receipt_inputs USING (receipt_id) WHERE facts IS NULL",
  );
}

/** The records that receipts of format 1 hold, and whether their account has been listed. */
export function recordsInOldReceipts(db: Database): { uri: string; isListed: number }[] {
  return db.all(
    `SELECT DISTINCT cited.value ->> 'uri' AS uri, sync_state IS 'ok' AS isListed FROM receipt_inputs
       CROSS JOIN json_each(iif(json_valid(facts), facts, '{}'), '$.records') AS cited
       CROSS JOIN accounts ON did = substr(cited.value ->> 'uri', 6, instr(substr(cited.value ->> 'uri', 6), '/') - 1)
     WHERE value_ids IS NULL`,
  );
}
