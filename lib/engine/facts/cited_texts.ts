/** A text that was fetched for another account's record counts, and is shown, only while its author is active. */
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { finding, type FindingCode } from "@/lib/labelers/contract/findings.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { readSubject, saveSubject } from "@/lib/store/decisions/subjects.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import {
  authorOf,
  type CheckKey,
  hasInactiveAuthor,
  subjectsCitingText,
  textsFromAccount,
} from "@/lib/store/facts/checks.ts";
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import { doubtAccount } from "@/lib/store/facts/sync_schedule.ts";
import { citesInactiveAuthor } from "@/lib/store/ledger/inputs.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** For an account that has just been hidden, or shown again. */
export function refreshCitedTexts({ db, due, catalog }: EngineContext, did: string): void {
  const names = [did, readAccount(db, did).handle].filter((name) => name !== null);
  for (const { target } of names.flatMap((name) => textsFromAccount(db, name))) {
    for (const subject of subjectsCitingText(db, target)) {
      if (splitUri(subject).did === did) continue;
      const key = { labeler: catalog.ofUri(subject)?.name ?? "", subject };
      dropQuotations(db, key);
      due.mark({ ...key, cause: "reference" });
    }
  }
}

/** Tap sends no event of an account that it does not track, so a fetch may be all that tells of a change. */
export function checkAuthorStatus(
  { db }: EngineContext,
  result: CheckKey & { value?: unknown; isInactive?: boolean },
): void {
  const author = result.kind === "text" && authorOf(db, result.target);
  if (author && (hasInactiveAuthor(db, result.target) ? result.value : result.isInactive)) {
    doubtAccount(db, author);
  }
}

/** The gate may keep the standing verdict, whose findings quote the text. */
function dropQuotations(db: Database, key: SubjectKey): void {
  const row = readSubject(db, key);
  if (!row?.receiptId || row.isGone || !citesInactiveAuthor(db, row.receiptId)) return;
  const unquoted = (each: Finding): Finding =>
    each.field === "description" ? finding(each.code as FindingCode, each.field) : each;
  const { signals, notes } = row.verdict;
  saveSubject(
    db,
    { ...row, verdict: { ...row.verdict, signals: signals.map(unquoted), notes: notes.map(unquoted) } },
    { account: readAccount(db, splitUri(key.subject).did), isNew: false },
  );
}
