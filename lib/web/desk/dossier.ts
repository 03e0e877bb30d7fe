/** All that a moderator needs in order to decide on one subject. */
import type { Labeler, Override } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { type Action, listActions } from "@/lib/store/decisions/actions.ts";
import { deskHandle } from "@/lib/store/decisions/desk_handles.ts";
import { readOverride } from "@/lib/store/decisions/overrides.ts";
import { readSubject, type Subject } from "@/lib/store/decisions/subjects.ts";
import { readTestMark, type TestMark } from "@/lib/store/decisions/test_marks.ts";
import { NO_LABEL, readWithheld, type Withheld } from "@/lib/store/decisions/withheld.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import { receiptsOfSubject } from "@/lib/store/ledger/read.ts";
import type { Receipt } from "@/lib/store/ledger/receipt.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const HISTORY_SHOWN = 8;

export interface Named {
  subject: string;
  did: string;
  labeler?: Labeler;
  /** The newest name that was judged, or else the handle, or else the subject itself. */
  name: string;
  handle: string | null;
  status: string;
  published?: Subject;
  withheld?: Withheld;
}

export interface Dossier extends Named {
  pin?: Override;
  mark?: TestMark;
  receipts: Receipt[];
  actions: Action[];
}

export function readNamed(db: Database, subject: string): Named {
  const { did } = splitUri(subject);
  const [{ status }, handle] = [readAccount(db, did), deskHandle(db, did)];
  const labeler = CATALOG.ofUri(subject);
  const key = { labeler: labeler?.name ?? "", subject };
  const [published, withheld] = [readSubject(db, key), readWithheld(db, key)];
  // A withdrawal has no name of its own.
  const judged = withheld?.verdict.tier === NO_LABEL ? published : withheld ?? published;
  const name = judged?.name ?? (handle && subject === did ? `@${handle}` : subject);
  return { subject, did, labeler, name, handle, status, published, withheld };
}

export function readDossier(db: Database, subject: string): Dossier {
  const named = readNamed(db, subject);
  return {
    ...named,
    pin: readOverride(db, subject, Date.now()),
    mark: readTestMark(db, named.did),
    receipts: receiptsOfSubject(db, subject, HISTORY_SHOWN),
    actions: listActions(db, { subject }, { limit: HISTORY_SHOWN }),
  };
}
