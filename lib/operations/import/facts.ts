/** Brings over what an older service knew: records, PDS hosts, URL states and the deletions that it owed. */
import { isObject, type JsonObject, parseOr } from "@/lib/base/json.ts";
import { withProgress } from "@/lib/base/progress.ts";
import { publicUrl } from "@/lib/base/urls.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { trackAccount, versionOf } from "@/lib/engine/facts/apply_record.ts";
import { gatherFacts, subjectsInRecords, urlsToCheck } from "@/lib/engine/facts/gather.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { ORGANIZATION } from "@/lib/labelers/org/organization.ts";
import { PROFILE } from "@/lib/labelers/org/profile.ts";
import { admit, NO_REV, readListedRecord, recordUri, UnusableInput } from "@/lib/protocol/events/events.ts";
import { wholeValueOf } from "@/lib/protocol/events/reading.ts";
import { readAccount, storePdsResult } from "@/lib/store/facts/accounts.ts";
import { storedVersion, writeRecord } from "@/lib/store/facts/records.ts";
import { importUrlState, setUrlUses } from "@/lib/store/facts/url_checks.ts";
import { type LegacyFile, type LegacyRow, textOf, timeOf } from "./legacy_file.ts";

export interface FactCounts {
  records: number;
  owedNegations: number;
  /** Rows that could not be read. Their labels stay until the records are fetched. */
  unreadable: string[];
}

export function importFacts(context: EngineContext, file: LegacyFile): FactCounts {
  const counts: FactCounts = { records: 0, owedNegations: 0, unreadable: [] };
  // The deletions go first, because a record that is already there is never replaced.
  for (const row of file.rows("pending_organization_deletes")) {
    counts.owedNegations += Number(storeSnapshot(context, ORGANIZATION, row, null));
  }
  for (
    const [table, collection] of [["profile_snapshots", PROFILE], [
      "organization_snapshots",
      ORGANIZATION,
    ]] as const
  ) {
    for (const row of withProgress(`Importing ${table}`, file.rows(table))) {
      try {
        const { value } = readListedRecord({
          uri: recordUri(addressOf(collection, row)),
          value: parseOr(textOf(row.payload), null),
        });
        counts.records += Number(
          storeSnapshot(
            context,
            collection,
            row,
            JSON.parse(JSON.stringify(JSON.parse(wholeValueOf(value ?? {}, null).json), restoreWireForm)),
          ),
        );
      } catch (error) {
        if (!(error instanceof UnusableInput)) throw error;
        counts.unreadable.push(`${table} ${row.did}: ${error.message}`);
      }
    }
  }
  importPdsCache(context, file);
  importUrlChecks(context, file);
  return counts;
}

function addressOf(collection: string, row: LegacyRow): { did: string; collection: string; rkey: string } {
  return { did: textOf(row.did), collection, rkey: textOf(row.rkey) || "self" };
}

function storeSnapshot(
  context: EngineContext,
  collection: string,
  row: LegacyRow,
  value: JsonObject | null,
): boolean {
  const address = addressOf(collection, row);
  if (storedVersion(context.db, address) || readAccount(context.db, address.did).status === "deleted") {
    return false;
  }
  const event = admit({ kind: "record", ...address, rev: NO_REV, cid: null, value });
  // A deletion that the older service still owed was one that it had been told of.
  writeRecord(context.db, { ...versionOf(event, { isLive: value === null }), template: null }, undefined);
  trackAccount(context, address.did, { needsListing: true });
  return true;
}

/** Snapshots hold nulls for absent fields, and CID links in the form `{"/": …}`. */
function restoreWireForm(_key: string, value: unknown): unknown {
  return isObject(value) && typeof value["/"] === "string" ? { $link: value["/"] } : value ?? undefined;
}

function importPdsCache({ db, clock }: EngineContext, file: LegacyFile): void {
  for (const row of file.rows("actor_pds_cache")) {
    const did = textOf(row.did);
    const url = textOf(row.pds_url) || (row.pds_host ? `https://${row.pds_host}` : "");
    if (url && readAccount(db, did).pdsState === "pending") {
      storePdsResult(db, { did, url }, timeOf(row.checked_at) ?? clock.wall());
    }
  }
}

function importUrlChecks(context: EngineContext, file: LegacyFile): void {
  const { db, config } = context;
  for (const did of subjectsInRecords(db, orgLabeler)) {
    setUrlUses(db, did, urlsToCheck(gatherFacts(context, orgLabeler, did), config));
  }
  for (const row of file.rows("url_checks")) {
    const url = publicUrl(textOf(row.normalized_url), config)?.href;
    if (!url || (row.status !== "ok" && row.status !== "failed")) continue;
    importUrlState(db, {
      url,
      state: row.status,
      detail: row.status_code ? `HTTP ${row.status_code}` : null,
      checkedAt: timeOf(row.checked_at) ?? 0,
      dueAt: timeOf(row.expires_at) ?? 0,
    });
  }
}
