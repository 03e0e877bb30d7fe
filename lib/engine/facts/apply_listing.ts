/** Backfill and reconciliation are one step: list an account's records at its PDS, and adopt the difference. */
import { MINUTE } from "@/lib/base/clock.ts";
import { canonicalJson } from "@/lib/base/hash.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { NO_REV, type RecordEvent, recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import type { RepoResult } from "@/lib/protocol/lookups/repo.ts";
import { subjectsOfAccount } from "@/lib/store/decisions/subjects.ts";
import { type Account, readAccount } from "@/lib/store/facts/accounts.ts";
import { revisionsOf, storedVersion } from "@/lib/store/facts/records.ts";
import { recordSync, recordSyncFailure } from "@/lib/store/facts/sync_schedule.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { applyEvent, replaceRecord } from "./apply_event.ts";
import { markAccount } from "./marking.ts";

const SECOND_LOOK = MINUTE;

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
    const { hasDisagreement } = adopt(context, baseline, result);
    recordSync(
      db,
      did,
      clock.wall(),
      Math.min(config.RECONCILE_INTERVAL_MS, hasDisagreement ? SECOND_LOOK : Infinity),
    );
  }
  if (account.syncState === "pending" || (account.syncState === "failed" && !("error" in result))) {
    markAccount(context, did, "backfill");
    markStanding(context, did);
  }
  if (result.status && account.status === baseline.account.status) {
    applyEvent(context, { kind: "account", did, status: result.status });
  }
}

/** Verdicts that were kept for this listing, although their records are not stored. */
function markStanding({ db, due, labelers }: EngineContext, did: string): void {
  for (const { labeler, subject, uri } of subjectsOfAccount(db, did)) {
    if (!recordLabelers(labelers).some(({ name }) => name === labeler)) continue;
    if (!storedVersion(db, splitUri(uri))) due.mark({ labeler, subject, cause: "reset" });
  }
}

function adopt(
  context: EngineContext,
  baseline: Baseline,
  listing: { records: RecordEvent[]; complete: string[] },
): { hasDisagreement: boolean } {
  const { db } = context;
  let hasDisagreement = false;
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
    if (known && canonicalJson(JSON.parse(known.value ?? "null")) === canonicalJson(record.value)) continue;
    // A first listing only fills in around the events that prompted it. A second one settles a difference.
    if (baseline.account.syncState === "pending" && known?.rev) hasDisagreement ||= record.value !== null;
    else replaceRecord(context, { ...record, rev: known?.rev ?? NO_REV, isBackfill: true }, known);
  }
  return { hasDisagreement };
}
