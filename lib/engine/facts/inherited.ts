/** An import, and a database of format 1, can show what the facts have since hidden. No event will say so again. */
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { subjectOf } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { eraseSubjectWords } from "@/lib/store/decisions/subjects.ts";
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import {
  frozenSubjects,
  queuedImports,
  recordsInOldReceipts,
  subjectsWithPurgedInputs,
} from "@/lib/store/facts/inherited.ts";
import { storedVersion } from "@/lib/store/facts/records.ts";
import { writeMeta } from "@/lib/store/sqlite/meta.ts";
import { readerOf } from "./apply_record.ts";
import { purgeCopies, refreshVisibility } from "./privacy.ts";
import { askForScrub } from "./scrubber.ts";

export function settleInherited(context: EngineContext): void {
  refreshAll(context, queuedImports(context.db));
  if (writeMeta(context.db, "format_1_settled", "true")) settleFormat1(context);
}

/** It froze a subject's row while a change was held, and its reset forgot a deleted record but not the receipts. */
function settleFormat1(context: EngineContext): void {
  const { db, followed } = context;
  refreshAll(context, frozenSubjects(db));
  for (const uri of recordsInOldReceipts(db)) {
    const address = splitUri(uri);
    const labeler = readerOf(context, address.collection);
    if (!labeler || storedVersion(db, address)?.valueId) continue;
    purgeCopies(context, { labeler: labeler.name, subject: subjectOf(labeler, address) }, uri);
  }
  for (const subject of subjectsWithPurgedInputs(db)) {
    if (!followed.some(({ name }) => name === subject.labeler)) continue;
    eraseSubjectWords(db, subject);
    askForScrub(context);
  }
}

function refreshAll(context: EngineContext, keys: SubjectKey[]): void {
  for (const { labeler: name, subject } of keys) {
    const labeler = context.followed.find((followed) => followed.name === name);
    if (labeler) refreshVisibility(context, labeler, subject);
  }
}
