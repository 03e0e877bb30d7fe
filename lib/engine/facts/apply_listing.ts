/** Backfill, a check of a doubt and reconciliation are one step: ask the account's PDS, and adopt the difference. */
import { SECOND } from "@/lib/base/clock.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { alone, setAsideFault } from "@/lib/engine/context/isolation.ts";
import { NO_REV, type RecordEvent, recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import { MISSING, type RepoResult } from "@/lib/protocol/lookups/repo.ts";
import { subjectsOfAccount } from "@/lib/store/decisions/subjects.ts";
import { type Account, readAccount } from "@/lib/store/facts/accounts.ts";
import { holdsValue, revisionsOf, storedVersion } from "@/lib/store/facts/records.ts";
import {
  keepSyncDue,
  recordSync,
  recordSyncFailure,
  storeListedRev,
} from "@/lib/store/facts/sync_schedule.ts";
import { listUnsureLabels } from "@/lib/store/labels/restored.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { confirmStatus } from "./apply_account.ts";
import { applyPdsResult } from "./apply_lookups.ts";
import { readerOf, replaceRecord, versionOf } from "./apply_record.ts";
import { markAccount } from "./marking.ts";

const SECOND_LOOK = 10 * SECOND;

/** What was known when the PDS was asked. */
export interface Baseline {
  did: string;
  account: Account;
  revisions: Map<string, string>;
}

export function takeBaseline(db: Database, did: string): Baseline {
  const revisions = new Map(revisionsOf(db, did).map((record) => [recordUri(record), record.rev]));
  return { did, account: readAccount(db, did), revisions };
}

export function applyListing(context: EngineContext, baseline: Baseline, result: RepoResult): void {
  for (const _step of listingSteps(context, baseline, result));
}

/** Pauses after each record, so that a long listing can be spread over many transactions. */
export function* listingSteps(
  context: EngineContext,
  baseline: Baseline,
  result: RepoResult,
): Generator<void> {
  const { db } = context;
  const { did } = baseline;
  const before = readAccount(db, did);
  const isOvertaken = before.doubts !== baseline.account.doubts;
  // A PDS that does not know a deleted account agrees with the deletion.
  if (result.status && !isOvertaken && !(result.status === MISSING && before.status === "deleted")) {
    confirmStatus(context, did, result.status);
  }
  if (result.identity) applyPdsResult(context, { did, ...result.identity, isFromListing: true });

  let isBehind = false;
  const isListable = (): boolean => readAccount(db, did).status === "active";
  const isAdopted = result.records !== undefined && isListable();
  for (const record of isAdopted ? recordsAndGaps(context, baseline, result) : []) {
    if (!isListable()) break;
    isBehind = alone(context, () => adopt(context, baseline, result, record), (reason) => {
      setAsideFault(context, "A listed record", { did, payload: recordUri(record) }, reason);
      return false;
    }) || isBehind;
    yield;
  }
  const isWhole = context.followed.every(({ collections }) =>
    collections.every((name) => result.complete?.includes(name))
  );
  if (isAdopted && isWhole && result.rev && !isBehind) storeListedRev(db, did, result.rev);
  reschedule(context, baseline, result, { isAdopted, isBehind });
}

function reschedule(
  context: EngineContext,
  { did, account: asked }: Baseline,
  result: RepoResult,
  { isAdopted, isBehind }: { isAdopted: boolean; isBehind: boolean },
): void {
  const { db, config, clock } = context;
  const { status, doubts, pdsState, syncState } = readAccount(db, did);
  // No event tells of a deletion that is confirmed later or undone, so those are asked about as a failure is.
  const isUnsettled = pdsState !== null && (status === "deleted" || status === MISSING);
  const isAnswered = status === "active" ? isAdopted : result.status !== undefined && !isUnsettled;
  const interval = isBehind ? SECOND_LOOK : config.RECONCILE_INTERVAL_MS;
  if (isAnswered) recordSync(db, did, { state: isBehind ? "behind" : "ok", now: clock.wall(), interval });
  else recordSyncFailure(db, did, clock.wall(), result.retryAt);
  if (doubts !== asked.doubts && !result.retryAt) keepSyncDue(db, did);
  // Its subjects may have been waiting for this.
  if (syncState === "pending" || (syncState === "failed" && isAdopted)) markAccount(context, did, "backfill");
}

/** What was listed, then a deletion for each record that was expected in a collection that was read to its end. */
function recordsAndGaps(
  { db, forgotten }: EngineContext,
  { did, revisions }: Baseline,
  { records = [], complete = [] }: RepoResult,
): RecordEvent[] {
  const listed = new Map(records.map((record) => [recordUri(record), record]));
  // An imported verdict, or a label from before a restore, has no stored record, but it can be found missing too.
  const expected = new Set([
    ...revisions.keys(),
    ...subjectsOfAccount(db, did).map(({ uri }) => uri),
    ...listUnsureLabels(db, did).map((unsure) => unsure.recordUri),
  ]);
  forgotten.get(did)?.forEach((uri) => expected.add(uri));
  const gaps = [...expected].filter((uri) => !listed.has(uri)).map(splitUri)
    .filter(({ collection }) => complete.includes(collection))
    .map((address): RecordEvent => ({ kind: "record", ...address, rev: NO_REV, cid: null, value: null }));
  return [...listed.values(), ...gaps];
}

/** Returns true if the PDS seems to lag behind an event, which a second look then settles. */
function adopt(
  context: EngineContext,
  { account, revisions }: Baseline,
  { rev }: RepoResult,
  record: RecordEvent,
): boolean {
  const { db } = context;
  const labeler = readerOf(context, record.collection);
  const known = storedVersion(db, record);
  const isAsNew = !known?.rev || (rev !== undefined && rev >= known.rev);
  const hasChangedSince = known?.rev !== revisions.get(recordUri(record));
  if (!labeler || (hasChangedSince && !isAsNew)) return false;

  const version = { ...versionOf(record, { isLive: false }), rev: known?.rev ?? NO_REV };
  const isFirstLook = account.syncState === "pending" && account.doubts === 0;
  const mayLag = !isAsNew && (isFirstLook || (rev !== undefined && account.syncState !== "behind"));
  if (known && mayLag && !holdsValue(db, known, version.value?.json)) {
    return !isFirstLook || record.value !== null;
  }
  replaceRecord(context, labeler, { event: record, version, known });
  return false;
}
