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
import { readMetaJson, writeMeta, writeMetaJson } from "@/lib/store/sqlite/meta.ts";
import { readerOf } from "./apply_record.ts";
import { purgeCopies, refreshVisibility } from "./privacy.ts";
import { askForScrub } from "./scrubber.ts";

const FORGOTTEN = "format_1_forgotten";

export function settleInherited(context: EngineContext): void {
  refreshAll(context, queuedImports(context.db));
  if (writeMeta(context.db, "format_1_settled", "true")) settleFormat1(context);
  loadForgotten(context);
}

/** A listing stores each of them, or its tombstone. */
function loadForgotten({ db, forgotten }: EngineContext): void {
  const before = readMetaJson<string[]>(db, FORGOTTEN) ?? [];
  const uris = before.filter((uri) => !storedVersion(db, splitUri(uri)));
  if (uris.length < before.length) writeMetaJson(db, FORGOTTEN, uris);
  for (const uri of uris) forgotten.getOrInsert(splitUri(uri).did, []).push(uri);
}

/** It froze a subject's row while a change was held, and its reset forgot a deleted record but not the receipts. */
function settleFormat1(context: EngineContext): void {
  const { db, followed } = context;
  refreshAll(context, frozenSubjects(db));
  const forgotten: string[] = [];
  for (const { uri, isListed } of recordsInOldReceipts(db)) {
    const address = splitUri(uri);
    const labeler = readerOf(context, address.collection);
    const version = storedVersion(db, address);
    if (!labeler || version?.valueId) continue;
    if (!version && !isListed) forgotten.push(uri);
    else purgeCopies(context, { labeler: labeler.name, subject: subjectOf(labeler, address) }, uri);
  }
  if (forgotten.length > 0) writeMetaJson(db, FORGOTTEN, forgotten);
  for (const subject of subjectsWithPurgedInputs(db)) {
    if (followed.some(({ name }) => name === subject.labeler)) eraseSubjectWords(db, subject);
  }
  // Nor did it wipe the stray copies of what it purged.
  askForScrub(context);
}

function refreshAll(context: EngineContext, keys: SubjectKey[]): void {
  for (const { labeler: name, subject } of keys) {
    const labeler = context.followed.find((followed) => followed.name === name);
    if (labeler) refreshVisibility(context, labeler, subject);
  }
}
