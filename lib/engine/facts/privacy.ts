/** What the public may see of a subject follows from its facts at once, whatever becomes of its verdict. */
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { type Labeler, subjectOf } from "@/lib/labelers/contract/labeler.ts";
import { recordIn } from "@/lib/labelers/contract/records.ts";
import { type RecordAddress, recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import { purgeDeskWords } from "@/lib/store/decisions/desk_privacy.ts";
import {
  eraseSubjectWords,
  markSubjectGone,
  readSubject,
  setAccountHidden,
  setVisibility,
  subjectsOfAccount,
} from "@/lib/store/decisions/subjects.ts";
import {
  eraseWithheldWords,
  hideWithheldOfAccount,
  readWithheld,
  setWithheldHidden,
  withheldOfAccount,
} from "@/lib/store/decisions/withheld.ts";
import { purgeIdentity, readAccount } from "@/lib/store/facts/accounts.ts";
import {
  type Check,
  removeChecksOfAccount,
  storeCheckAnswer,
  textsFromAccount,
} from "@/lib/store/facts/checks.ts";
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import {
  anyTombstone,
  purgeRecords,
  recordsOfSubject,
  type StoredVersion,
  storedVersion,
} from "@/lib/store/facts/records.ts";
import { purgeRejected } from "@/lib/store/facts/rejected.ts";
import { setSiteClaim } from "@/lib/store/facts/site_claims.ts";
import { setUrlUses, subjectsUsingUrls, urlChecksOf } from "@/lib/store/facts/url_checks.ts";
import { purgeInputsOfAccount, purgeInputsOfRecord } from "@/lib/store/ledger/inputs.ts";
import { recordNote } from "@/lib/store/ledger/ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { gatherFacts } from "./gather.ts";
import { fileOutside } from "./outside.ts";
import { askForScrub } from "./scrubber.ts";

/** The tombstone that stands for a subject whose main record is not there. Without one, too little is known. */
export function tombstoneOf(
  db: Database,
  labeler: Labeler,
  subject: string,
  lastUri: string | undefined,
): StoredVersion | undefined {
  const { did, collection } = splitUri(subject);
  const uri = collection ? subject : lastUri;
  const version = uri ? storedVersion(db, splitUri(uri)) : anyTombstone(db, did, labeler.mainCollection);
  return version?.valueId === null ? version : undefined;
}

export function refreshVisibility({ db }: EngineContext, labeler: Labeler, subject: string): void {
  const key = { labeler: labeler.name, subject };
  const [published, withheld] = [readSubject(db, key), readWithheld(db, key)];
  if (!published && !withheld) return;
  const { status } = readAccount(db, splitUri(subject).did);
  const records = recordsOfSubject(db, subject, labeler.collections);
  const hasRecord = recordIn(records, labeler.mainCollection) !== undefined;
  const isGone = status === "deleted" ||
    (!hasRecord && tombstoneOf(db, labeler, subject, published?.uri) !== undefined);
  const asksNotToBeListed = labeler.isUnlisted?.(records) ?? false;
  // An imported verdict may have no score to list, and a missing record cannot lift its own request.
  const unlisted = asksNotToBeListed ||
    (published !== undefined && published.unlisted && (published.imported || !hasRecord));
  const isActive = status === "active";
  if (published) setVisibility(db, published.id, { isActive, isGone, unlisted });
  if (withheld) setWithheldHidden(db, withheld.id, !isActive || isGone || unlisted);
}

export function refreshAccountVisibility(context: EngineContext, did: string, status: string): void {
  const { db, catalog } = context;
  setAccountHidden(db, did, status !== "active");
  if (status !== "active") return hideWithheldOfAccount(db, did);
  for (const { labeler: name, subject } of withheldOfAccount(db, did)) {
    const labeler = catalog.named(name);
    if (labeler) refreshVisibility(context, labeler, subject);
  }
}

/** Erases every copy of a deleted record's words. Its stored values went with its tombstone. */
export function purgeRecord(context: EngineContext, labeler: Labeler, address: RecordAddress): void {
  const { db } = context;
  const key = { labeler: labeler.name, subject: subjectOf(labeler, address) };
  purgeCopies(context, key, recordUri(address));
  if (labeler.urlsIn || labeler.referencesIn) {
    const { urls, outside, isPresent } = gatherFacts(context, labeler, key.subject);
    setUrlUses(
      db,
      key.subject,
      urlChecksOf(db, key.subject).map(({ url }) => url).filter((url) => urls.includes(url)),
    );
    fileOutside(context, labeler, key.subject, outside, { isJudged: isPresent });
  }
  purgeRejected(db, address.did);
}

/** A text that was fetched for other records is gone: they lose it, and so do their receipts. */
export function purgeReferencedText(context: EngineContext, check: Omit<Check, "lane">): void {
  const { db, config, clock, catalog, due } = context;
  for (
    const { subject, before } of storeCheckAnswer(
      db,
      check,
      false,
      clock.wall() + config.URL_CHECK_FAILED_TTL_MS,
    )
  ) {
    const key = { labeler: catalog.ofUri(subject)?.name ?? "", subject };
    if (before !== null) purgeCopies(context, key, check.target);
    due.mark({ ...key, cause: "reference" });
  }
}

/** Erases the inputs of a subject's receipts that name a record, and the words that were shown from them. */
function purgeCopies(context: EngineContext, key: SubjectKey, uri: string): void {
  const { db } = context;
  const receipts = purgeInputsOfRecord(db, key.subject, uri);
  const [published, withheld] = [readSubject(db, key), readWithheld(db, key)];
  if (published && (published.receiptId === null || receipts.includes(published.receiptId))) {
    eraseSubjectWords(db, published);
  }
  if (withheld) eraseWithheldWords(db, withheld);
  notePurge(context, uri, receipts);
}

export function purgeAccount(context: EngineContext, did: string): void {
  const { db } = context;
  purgeIdentity(db, did);
  purgeRecords(db, did);
  purgeRejected(db, did);
  purgeDeskWords(db, did);
  removeChecksOfAccount(db, did);
  for (const check of textsFromAccount(db, did)) purgeReferencedText(context, check);
  for (const subject of setSiteClaim(db, did, undefined)) {
    context.due.mark({ labeler: context.catalog.ofUri(subject)?.name ?? "", subject, cause: "proof" });
  }
  for (const subject of subjectsUsingUrls(db, did)) setUrlUses(db, subject, []);
  for (const subject of subjectsOfAccount(db, did)) {
    eraseSubjectWords(db, subject);
    markSubjectGone(db, subject.id);
  }
  for (const withheld of withheldOfAccount(db, did).flatMap((key) => readWithheld(db, key) ?? [])) {
    eraseWithheldWords(db, withheld);
  }
  notePurge(context, did, purgeInputsOfAccount(db, did));
}

function notePurge(context: EngineContext, of: string, receipts: number[]): void {
  const { db, config, clock } = context;
  askForScrub(context);
  if (receipts.length > 0) {
    recordNote(db, { kind: "purge", of, receipts }, { src: config.DID, now: clock.wall() });
  }
}
