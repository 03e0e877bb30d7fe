/** What the public may see of a subject follows from its facts at once, whatever becomes of its verdict. */
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { type Labeler, subjectOf } from "@/lib/labelers/contract/labeler.ts";
import { recordIn } from "@/lib/labelers/contract/records.ts";
import { type RecordAddress, recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import { purgeDeskWords } from "@/lib/store/decisions/desk_privacy.ts";
import { closeOwnReports } from "@/lib/store/decisions/reports.ts";
import {
  eraseSubjectWords,
  hasDecision,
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
  removeChecksOfAccount,
  setChecks,
  storeCheckAnswer,
  textsFromAccount,
  type WantedCheck,
} from "@/lib/store/facts/checks.ts";
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import {
  anyTombstone,
  hasRecords,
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
import { readReceiptRow } from "@/lib/store/ledger/read.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { gatherFacts } from "./gather.ts";
import { fileSiteClaim, type Outside } from "./outside.ts";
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
  if (!hasDecision(db, key)) return;
  const [published, withheld] = [readSubject(db, key), readWithheld(db, key)];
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

interface Purge {
  /** Words were erased that a backup may hold, whether or not a receipt did. */
  hadWords?: boolean;
}

/** Erases every copy of a deleted record's words. Its stored values went with its tombstone. */
export function purgeRecord(
  context: EngineContext,
  labeler: Labeler,
  address: RecordAddress,
  purge: Purge = {},
): void {
  const { db } = context;
  const key = { labeler: labeler.name, subject: subjectOf(labeler, address) };
  const hadRejected = purgeRejected(db, address.did);
  purgeCopies(context, key, recordUri(address), { hadWords: purge.hadWords || hadRejected });
  purgeReferencedText(context, recordUri(address));
  if (labeler.urlsIn || labeler.referencesIn) {
    const { urls, outside, isPresent } = gatherFacts(context, labeler, key.subject);
    setUrlUses(
      db,
      key.subject,
      urlChecksOf(db, key.subject).map(({ url }) => url).filter((url) => urls.includes(url)),
    );
    setChecks(db, key.subject, isPresent ? outside.wanted : [], outside.stored);
    for (const other of fileSiteClaim(context, labeler, key.subject, outside)) context.due.mark(other);
  }
}

/** A text that was fetched for other records is gone: they lose it, and so do their receipts. */
export function purgeReferencedText(context: EngineContext, target: string): void {
  const { db, config, clock, catalog, due } = context;
  const check = { kind: "text", target, subject: "" } as const;
  const dueAt = clock.wall() + config.URL_CHECK_FAILED_TTL_MS;
  for (const { subject, before } of storeCheckAnswer(db, check, false, dueAt)) {
    const key = { labeler: catalog.ofUri(subject)?.name ?? "", subject };
    if (before !== null) purgeCopies(context, key, target, { hadWords: before !== false });
    due.mark({ ...key, cause: "reference" });
  }
}

/** An answer can be older than the deletion of the record that it brings. */
export function isKnownDeleted(db: Database, uri: string): boolean {
  const address = splitUri(uri);
  return readAccount(db, address.did).status === "deleted" || storedVersion(db, address)?.valueId === null;
}

/**
 * A text that is not asked about again could never be found deleted. So one that its subject no longer refers to is
 * erased, unless the standing receipt holds it. Returns the checks to keep.
 */
export function releaseFormerTexts(
  context: EngineContext,
  key: SubjectKey,
  { stored, wanted }: Outside,
): WantedCheck[] {
  const { db } = context;
  const kept = [...wanted];
  for (const { kind, target, answer } of stored) {
    if (kind !== "text" || typeof answer !== "string") continue;
    if (wanted.some((check) => check.kind === kind && check.target === target)) continue;
    const standing = readReceiptRow(db, readSubject(db, key)?.receiptId ?? 0);
    if (standing?.facts?.includes(JSON.stringify(target))) kept.push({ kind, target });
    else notePurge(context, target, purgeInputsOfRecord(db, key.subject, target));
  }
  return kept;
}

/** Erases the inputs of a subject's receipts that name a record, and the words that were shown from them. */
export function purgeCopies(context: EngineContext, key: SubjectKey, uri: string, purge: Purge = {}): void {
  const { db } = context;
  const receipts = purgeInputsOfRecord(db, key.subject, uri);
  const [published, withheld] = [readSubject(db, key), readWithheld(db, key)];
  if (published && (published.receiptId === null || receipts.includes(published.receiptId))) {
    eraseSubjectWords(db, published);
  }
  if (withheld) eraseWithheldWords(db, withheld);
  // An imported verdict has words, but no receipt.
  notePurge(context, uri, receipts, { hadWords: purge.hadWords || published?.receiptId === null });
}

export function purgeAccount(context: EngineContext, did: string): void {
  const { db } = context;
  // A reference can name the account by its handle.
  const names = [did, readAccount(db, did).handle].filter((name) => name !== null);
  purgeIdentity(db, did);
  purgeRecords(db, did);
  const hadRejected = purgeRejected(db, did);
  purgeDeskWords(db, did);
  closeOwnReports(db, did, context.clock.wall());
  removeChecksOfAccount(db, did);
  for (const { target } of names.flatMap((name) => textsFromAccount(db, name))) {
    purgeReferencedText(context, target);
  }
  for (const subject of setSiteClaim(db, did, undefined)) {
    context.due.mark({ labeler: context.catalog.ofUri(subject)?.name ?? "", subject, cause: "proof" });
  }
  for (const subject of subjectsUsingUrls(db, did)) setUrlUses(db, subject, []);
  const subjects = subjectsOfAccount(db, did);
  for (const subject of subjects) {
    eraseSubjectWords(db, subject);
    markSubjectGone(db, subject.id);
  }
  for (const withheld of withheldOfAccount(db, did).flatMap((key) => readWithheld(db, key) ?? [])) {
    eraseWithheldWords(db, withheld);
  }
  const hadWords = hadRejected || subjects.length > 0 || hasRecords(db, did);
  notePurge(context, did, purgeInputsOfAccount(db, did), { hadWords });
}

/** The note excuses those receipts from the audit, and tells a restore what to erase from a backup. */
function notePurge(context: EngineContext, of: string, receipts: number[], { hadWords }: Purge = {}): void {
  const { db, config, clock } = context;
  askForScrub(context);
  if (receipts.length > 0 || hadWords) {
    recordNote(db, { kind: "purge", of, receipts }, { src: config.DID, now: clock.wall() });
  }
}
