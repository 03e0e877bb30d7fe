/** What a restore keeps from the database that it replaces: the operator's word, what is not to be shown, and which labels are out. */
import { SECOND } from "@/lib/base/clock.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { applyAccount } from "@/lib/engine/facts/apply_account.ts";
import { readerOf, replaceRecord, versionOf } from "@/lib/engine/facts/apply_record.ts";
import { purgeAccount, purgeRecord, purgeReferencedText } from "@/lib/engine/facts/privacy.ts";
import { ownerOf } from "@/lib/engine/ledger/ownership.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { findSealedRowProblem } from "@/lib/operations/audit/sealed.ts";
import { type RecordAddress, recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import { allOverrides, removeAllOverrides, storeOverride } from "@/lib/store/decisions/overrides.ts";
import {
  allRejections,
  type Rejection,
  removeAllRejections,
  storeRejection,
} from "@/lib/store/decisions/rejections.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import {
  listTestMarks,
  removeAllTestMarks,
  storeTestMark,
  type TestMark,
} from "@/lib/store/decisions/test_marks.ts";
import { inactiveAccounts } from "@/lib/store/facts/accounts.ts";
import { allTombstones, revisionsOf, storedVersion } from "@/lib/store/facts/records.ts";
import { activeLabelsOf, headSeq, recentCts } from "@/lib/store/labels/log.ts";
import {
  listUnsureLabels,
  refuseRestatement,
  type UnsureLabel,
  unsureLabelsOf,
} from "@/lib/store/labels/restored.ts";
import { type LedgerHead, ledgerHead, signingKeys } from "@/lib/store/ledger/ledger.ts";
import { readReceiptRow, receiptsOfSubject } from "@/lib/store/ledger/read.ts";
import type { Entry } from "@/lib/store/ledger/receipt.ts";
import { openForReading } from "@/lib/store/open.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { keepUnlisted, readUnlisted, type UnlistedSubject } from "./unlisted.ts";

export interface Replaced {
  head: LedgerHead | null;
  seq: number;
  lastCts: number;
  keys: string[];
  labels: UnsureLabel[];
  inactive: { did: string; status: string }[];
  tombstones: ReturnType<typeof allTombstones>;
  unlisted: UnlistedSubject[];
  /** Whether its ledger went on from the backup's. */
  isSequel: boolean;
  /** The accounts and records whose words it erased after the backup, though they may have been written anew. */
  purged: string[];
  /** Absent if its pins and rejections cannot be told to be the operator's own. */
  decisions?: {
    pins: ReturnType<typeof allOverrides>;
    marks: TestMark[];
    /** `isTakenBack`: subscribers do not hold that tier. */
    rejections: (Rejection & { isTakenBack: boolean })[];
  };
}

/** It may well be missing, too damaged to read, or another identity's. */
export async function readReplaced(
  path: string,
  did: string | undefined,
  backupHead: LedgerHead | undefined,
): Promise<Replaced | undefined> {
  try {
    using db = openForReading(path);
    if (ownerOf(db)?.DID !== did) return undefined;
    const isSequel = backupHead !== undefined && readReceiptRow(db, backupHead.id)?.hash === backupHead.hash;
    const rejections = allRejections(db).map((rejection) => ({
      ...rejection,
      isTakenBack: readSubject(db, rejection)?.verdict.tier !== rejection.tier ||
        unsureLabelsOf(db, rejection).some(({ isRefused }) => isRefused),
    }));
    // A restore is also how tampering is undone, so what was tampered with must not be carried over.
    const isSound = await findSealedRowProblem(db, ["overrides", "test_marks", "rejections"]) === undefined;
    return {
      head: ledgerHead(db) ?? null,
      seq: headSeq(db),
      lastCts: (Date.parse(recentCts(db, 1) ?? "") || 0) + SECOND,
      keys: signingKeys(db),
      labels: labelsOutOf(db),
      inactive: inactiveAccounts(db),
      tombstones: allTombstones(db),
      unlisted: readUnlisted(db),
      isSequel,
      // Every ledger goes on from an empty one.
      purged: isSequel || !backupHead ? purgedAfter(db, backupHead?.id ?? 0) : [],
      decisions: isSound ? { pins: allOverrides(db), marks: listTestMarks(db), rejections } : undefined,
    };
  } catch {
    return undefined;
  }
}

/** The ledger's notes are its entries that have no subject. */
function purgedAfter(db: Database, id: number): string[] {
  const entries: Entry[] = receiptsOfSubject(db, "", -1);
  return entries.flatMap((entry) =>
    "kind" in entry && entry.kind === "purge" && entry.id > id ? entry.of : []
  );
}

/** Where subscribers may hold a label by this database's account. Labels that expire are left to do so. */
export function labelsOutOf(db: Database): UnsureLabel[] {
  const active = activeLabelsOf(db, ownerOf(db)?.DID ?? "").flatMap(({ uri: labelUri }) => {
    const { labeler, subject } = CATALOG.locate(labelUri) ?? {};
    if (!labeler || !subject || labeler.scope === "stream") return [];
    const key = { labeler: labeler.name, subject };
    const self = recordUri({ did: splitUri(subject).did, collection: labeler.mainCollection, rkey: "self" });
    return {
      ...key,
      labelUri,
      recordUri: readSubject(db, key)?.uri ?? (labelUri.startsWith("at:") ? labelUri : self),
    };
  });
  return [...active, ...listUnsureLabels(db)];
}

/** Deletions act as the events did, and so are checked with each PDS like any other. */
export function carryOver(context: EngineContext, replaced: Replaced): void {
  const { db } = context;
  for (const uri of new Set(replaced.purged)) purgeAgain(context, uri);
  carryDecisions(db, replaced);
  for (const { isLive, ...tombstone } of replaced.tombstones) {
    erase(context, tombstone, { isLive: isLive === 1 });
  }
  for (const { did, status } of replaced.inactive) applyAccount(context, { kind: "account", did, status });
  for (const subject of replaced.unlisted) keepUnlisted(context, subject, replaced);
}

function purgeAgain(context: EngineContext, uri: string): void {
  const { db } = context;
  const address = splitUri(uri);
  if (!address.collection) {
    for (const record of revisionsOf(db, address.did)) erase(context, record, { isLive: false });
    return purgeAccount(context, address.did);
  }
  const [labeler, known] = [readerOf(context, address.collection), storedVersion(db, address)];
  if (!labeler) purgeReferencedText(context, uri);
  else if (known?.valueId) erase(context, { ...address, rev: known.rev }, { isLive: false });
  // The backup can hold its words without the record: in an imported verdict, or an event that was set aside.
  else purgeRecord(context, labeler, address);
}

function carryDecisions(db: Database, { decisions, isSequel }: Replaced): void {
  if (!decisions) return;
  // Only a sequel knows which pins were lifted and which rejections ended. Any other can only add to them.
  if (isSequel) {
    removeAllOverrides(db);
    removeAllTestMarks(db);
    removeAllRejections(db);
  }
  for (const mark of decisions.marks) storeTestMark(db, mark);
  for (const { subject, ...pin } of decisions.pins) storeOverride(db, subject, pin);
  for (const rejection of decisions.rejections) {
    storeRejection(db, rejection);
    if (rejection.isTakenBack && readSubject(db, rejection)?.verdict.tier === rejection.tier) {
      refuseRestatement(db, rejection);
    }
  }
}

/** Unless the backup's version is newer. */
function erase(
  context: EngineContext,
  tombstone: RecordAddress & { rev: string },
  { isLive }: { isLive: boolean },
): void {
  const [labeler, known] = [readerOf(context, tombstone.collection), storedVersion(context.db, tombstone)];
  if (!labeler || (known && known.rev > tombstone.rev)) return;
  const event = { kind: "record", ...tombstone, cid: null, value: null } as const;
  replaceRecord(context, labeler, { event, version: versionOf(event, { isLive }), known });
}
