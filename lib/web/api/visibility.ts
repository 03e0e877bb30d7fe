/** Finds a subject or a receipt for whoever may see it. */
import { HttpError } from "@/lib/base/errors.ts";
import { type Labeler, subjectOf } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { readSubject, type Subject } from "@/lib/store/decisions/subjects.ts";
import { resolveReference } from "@/lib/store/facts/references.ts";
import { mayShowInputs } from "@/lib/store/ledger/inputs.ts";
import { readReceiptRow, type ReceiptRow } from "@/lib/store/ledger/read.ts";
import type { Receipt } from "@/lib/store/ledger/receipt.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** The same answer for hidden and unknown, so that it gives nothing away. */
export function notFound(what: string): HttpError {
  return new HttpError(404, `There is no published ${what}`);
}

export interface Located {
  labeler: Labeler;
  subject: string;
  uri: string;
}

export function locate(uri: string, what = "decision on that subject"): Located {
  const labeler = CATALOG.ofUri(uri);
  if (!labeler) throw notFound(what);
  return { labeler, subject: subjectOf(labeler, splitUri(uri)), uri };
}

/** Takes a handle too. `what` must be what the caller says of a hidden subject, or the two could be told apart. */
export function locateNamed(db: Database, given: string, what?: string): Located {
  return locate(resolveReference(db, given) ?? given, what);
}

export function publicSubject(db: Database, labeler: Labeler, subject: string): Subject | undefined {
  const found = readSubject(db, { labeler: labeler.name, subject });
  return found?.hidden ? undefined : found;
}

/** For a caller that does not know the labeler, or whether there is one. */
export function publishedOn(db: Database, subject: string): Subject | undefined {
  const labeler = CATALOG.ofUri(subject);
  return labeler && publicSubject(db, labeler, subject);
}

/** Ids can be walked, so the receipt of an unlisted subject is given only to someone who names that subject. */
export function readVisibleReceipt(
  db: Database,
  id: string,
  asker: { isAdmin: boolean; subject?: string | null },
): ReceiptRow {
  const row = /^\d{1,15}$/.test(id) ? readReceiptRow(db, Number(id)) : undefined;
  if (!row?.subject || !(asker.isAdmin || isPublicReceipt(db, JSON.parse(row.body), asker.subject))) {
    throw notFound("receipt with that id");
  }
  return row;
}

export function isPublicReceipt(
  db: Database,
  { id, labeler, subject, status }: Receipt,
  named?: string | null,
): boolean {
  const found = readSubject(db, { labeler, subject });
  if (!found || found.hidden || status !== "published" || !mayShowInputs(db, id)) return false;
  return !found.unlisted ||
    (!!named && CATALOG.locate(resolveReference(db, named) ?? named)?.subject === subject);
}
