/** Backfill and reconciliation are one step: list an account's records at its PDS, and adopt the difference. */
import { subjectsOfAccount } from "@/lib/decide/subjects.ts";
import { applyEvent, replaceRecord } from "@/lib/engine/apply_event.ts";
import type { EngineContext } from "@/lib/engine/context.ts";
import { markAccount } from "@/lib/engine/marking.ts";
import type { RepoResult } from "@/lib/enrich/repo.ts";
import { type Account, readAccount } from "@/lib/facts/accounts.ts";
import { revisionsOf, storedVersion } from "@/lib/facts/records.ts";
import { recordSync, recordSyncFailure } from "@/lib/facts/sync_schedule.ts";
import { canonicalJson } from "@/lib/ledger/hash.ts";
import { NO_REV, type RecordEvent, recordUri, splitUri } from "@/lib/source/events.ts";
import type { Database } from "@/lib/store/database.ts";

/** What was known when the listing began. A listing has no revisions, so any event since then outranks it. */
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
  const { db, config, clock } = context;
  const { did } = baseline;
  const account = readAccount(db, did);
  if (account.status === "deleted") return;
  if ("error" in result) recordSyncFailure(db, did, clock.wall(), result.retryAt);
  else {
    adopt(context, baseline, result);
    recordSync(db, did, clock.wall(), config.RECONCILE_INTERVAL_MS);
  }
  if (account.syncState === "pending") markAccount(context, did, "backfill");
  if (result.status && account.status === baseline.account.status) {
    applyEvent(context, { kind: "account", did, status: result.status });
  }
}

function adopt(
  context: EngineContext,
  baseline: Baseline,
  listing: { records: RecordEvent[]; complete: string[] },
): void {
  const { db } = context;
  const listed = new Map(listing.records.map((record) => [recordUri(record), record]));
  // An imported verdict has no stored record, but its record can be found missing all the same.
  const expected = [
    ...baseline.revisions.keys(),
    ...subjectsOfAccount(db, baseline.did).map(({ uri }) => uri),
  ];
  const missing = [...new Set(expected)].filter((uri) => !listed.has(uri)).map(splitUri)
    .filter(({ collection }) => listing.complete.includes(collection))
    .map((address): RecordEvent => ({ kind: "record", ...address, rev: NO_REV, cid: null, value: null }));

  for (const record of [...listed.values(), ...missing]) {
    const known = storedVersion(db, record);
    if (known?.rev !== baseline.revisions.get(recordUri(record))) continue;
    // A first listing only fills in around the events that prompted it.
    if (baseline.account.syncState === "pending" && known?.rev) continue;
    if (known && canonicalJson(JSON.parse(known.value ?? "null")) === canonicalJson(record.value)) continue;
    replaceRecord(context, { ...record, rev: known?.rev ?? NO_REV, isBackfill: true }, known);
  }
}
