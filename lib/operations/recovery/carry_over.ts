/** What a restore keeps from the database that it replaces: the operator's word, deletions, and which labels are out. */
import { SECOND } from "@/lib/base/clock.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { applyAccount } from "@/lib/engine/facts/apply_account.ts";
import { readerOf, replaceRecord, versionOf } from "@/lib/engine/facts/apply_record.ts";
import { ownerOf } from "@/lib/engine/ledger/ownership.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { findSealedRowProblem } from "@/lib/operations/audit/sealed.ts";
import { recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import { allOverrides, removeAllOverrides, storeOverride } from "@/lib/store/decisions/overrides.ts";
import { allRejections, type Rejection, storeRejection } from "@/lib/store/decisions/rejections.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import {
  listTestMarks,
  removeAllTestMarks,
  storeTestMark,
  type TestMark,
} from "@/lib/store/decisions/test_marks.ts";
import { inactiveAccounts } from "@/lib/store/facts/accounts.ts";
import { allTombstones, storedVersion } from "@/lib/store/facts/records.ts";
import { activeLabelsOf, headSeq, recentCts } from "@/lib/store/labels/log.ts";
import { listUnsureLabels, type UnsureLabel } from "@/lib/store/labels/restored.ts";
import { type LedgerHead, ledgerHead, receiptHashesAfter, signingKeys } from "@/lib/store/ledger/ledger.ts";
import { openForReading } from "@/lib/store/open.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface Replaced {
  head: LedgerHead | null;
  seq: number;
  lastCts: number;
  keys: string[];
  labels: UnsureLabel[];
  inactive: { did: string; status: string }[];
  tombstones: ReturnType<typeof allTombstones>;
  /** Absent if its pins and rejections cannot be told to be the operator's own. */
  decisions?: {
    pins: ReturnType<typeof allOverrides>;
    marks: TestMark[];
    rejections: Rejection[];
    entryHash(id: number): string | undefined;
  };
}

/** It may well be missing, too damaged to read, or another identity's. */
export async function readReplaced(path: string, did: string | undefined): Promise<Replaced | undefined> {
  try {
    using db = openForReading(path);
    if (ownerOf(db)?.DID !== did) return undefined;
    const hashes = new Map(receiptHashesAfter(db, 0, -1).map(({ id, hash }) => [id, hash]));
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
      decisions: isSound
        ? {
          pins: allOverrides(db),
          marks: listTestMarks(db),
          rejections: allRejections(db),
          entryHash: (id) => hashes.get(id),
        }
        : undefined,
    };
  } catch {
    return undefined;
  }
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
export function carryOver(
  context: EngineContext,
  { decisions, tombstones, inactive }: Replaced,
  backupHead: LedgerHead | undefined,
): void {
  const { db } = context;
  if (decisions) {
    // A database that went on from this backup knows which pins were lifted. Any other can only add to them.
    if (backupHead && decisions.entryHash(backupHead.id) === backupHead.hash) {
      removeAllOverrides(db);
      removeAllTestMarks(db);
    }
    for (const mark of decisions.marks) storeTestMark(db, mark);
    for (const { subject, ...pin } of decisions.pins) storeOverride(db, subject, pin);
    for (const rejection of decisions.rejections) storeRejection(db, rejection);
  }
  for (const { isLive, ...tombstone } of tombstones) {
    const [labeler, known] = [readerOf(context, tombstone.collection), storedVersion(db, tombstone)];
    if (!labeler || !known || known.rev > tombstone.rev) continue;
    const event = { kind: "record", ...tombstone, cid: null, value: null } as const;
    replaceRecord(context, labeler, { event, version: versionOf(event, { isLive: isLive === 1 }), known });
  }
  for (const { did, status } of inactive) applyAccount(context, { kind: "account", did, status });
}
