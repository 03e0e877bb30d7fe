/** Stores a version of a record, and marks the subjects that it touches. */
import { canonicalJson } from "@/lib/base/hash.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import type { EventOutcome } from "@/lib/engine/context/plugin.ts";
import { type Labeler, subjectOf } from "@/lib/labelers/contract/labeler.ts";
import { supersedes } from "@/lib/labelers/contract/records.ts";
import type { RecordEvent } from "@/lib/protocol/events/events.ts";
import { uncutValueOf } from "@/lib/protocol/events/reading.ts";
import {
  isKnownAccount,
  readAccount,
  repeatPdsLookup,
  requestFirstPdsLookup,
} from "@/lib/store/facts/accounts.ts";
import { recheckRefused } from "@/lib/store/facts/checks.ts";
import {
  countLookalikes,
  hasRecords,
  holdsValue,
  lookalikesOf,
  type NewVersion,
  type StoredVersion,
  storedVersion,
  updateRevision,
  writeRecord,
} from "@/lib/store/facts/records.ts";
import { doubtAccount, nextSyncAt, scheduleBackfill } from "@/lib/store/facts/sync_schedule.ts";
import { purgeRecord, refreshVisibility } from "./privacy.ts";

export function readerOf({ followed }: EngineContext, collection: string | undefined): Labeler | undefined {
  return followed.find(({ collections }) => collections.some((own) => own === collection));
}

export function applyRecord(context: EngineContext, event: RecordEvent): EventOutcome {
  const { db, config, clock } = context;
  const { did } = event;
  const labeler = readerOf(context, event.collection);
  if (!labeler || !(context.labelers.includes(labeler) || isKnownAccount(db, did))) return "ignored";
  const known = storedVersion(db, event);
  if (known && !supersedes(event, { rev: known.rev, value: known.valueId })) return "repeated";

  const account = readAccount(db, did);
  // An account that writes may be active again, or this may be a late repeat. Its PDS will say which.
  if (account.status !== "active") doubtAccount(db, did);
  if (account.status === "deleted") return "ignored";
  const version = versionOf(event, { isLive: !event.isBackfill });
  if (event.rev <= (account.listedRev ?? "") && !(known && holdsValue(db, known, version.value?.json))) {
    doubtAccount(db, did);
    return "repeated";
  }
  if (version.isLive) {
    // Tap sends an account's earlier records first, so it has sent them to someone else.
    if (config.TAP_URL && !hasRecords(db, did)) trackAccount(context, did, { needsListing: true });
    // No event announces a move to another PDS.
    repeatPdsLookup(db, did, clock.wall());
  }
  replaceRecord(context, labeler, { event, version, known });
  return "stored";
}

export function versionOf(event: RecordEvent, { isLive }: { isLive: boolean }): Omit<NewVersion, "template"> {
  const { did, collection, rkey, rev, cid, value, whole } = event;
  if (!value) return { did, collection, rkey, rev, cid, isLive };
  const { json, matchesCid } = whole ?? uncutValueOf(value, cid);
  const reading = whole ? canonicalJson(value) : null;
  return { did, collection, rkey, rev, cid, isLive, value: { json, matchesCid, reading } };
}

/** The caller knows the version to be the current one. */
export function replaceRecord(
  context: EngineContext,
  labeler: Labeler,
  { event, version, known }: {
    event: RecordEvent;
    version: Omit<NewVersion, "template">;
    known: StoredVersion | undefined;
  },
): void {
  const { db, due } = context;
  const isEnabled = context.labelers.includes(labeler);
  const subject = subjectOf(labeler, event);
  const cause = !event.value ? "record-deleted" : version.isLive ? "record" : "backfill";
  // An imported record has no CID, and gains it from the first event or listing.
  if (known && holdsValue(db, known, version.value?.json) && (known.cid !== null || version.cid === null)) {
    updateRevision(db, known.id, version);
    // An event confirms the deletion that a listing had only suggested.
    if (isEnabled && !event.value && version.isLive && !known.isLive) {
      due.mark({ labeler: labeler.name, subject, cause });
    }
    return;
  }

  const template = event.value && (labeler.templates?.keyOf(event.value) ?? null);
  if (event.value) trackAccount(context, event.did);
  writeRecord(db, { ...version, template }, known);
  if (!event.value) purgeRecord(context, labeler, event, { hadWords: Boolean(known?.valueId) });
  if (known && version.isLive) recheckRefused(db, subject);
  refreshVisibility(context, labeler, subject);
  if (!isEnabled) return;
  due.mark({ labeler: labeler.name, subject, cause });

  if (!labeler.templates || template === (known?.template ?? null)) return;
  // The others' verdicts change only when their number crosses the size of a flood.
  const { floodSize } = labeler.templates;
  for (const [key, crossing] of [[template, floodSize], [known?.template, floodSize - 1]] as const) {
    if (!key || countLookalikes(db, event.did, key, floodSize + 1) !== crossing) continue;
    for (const other of lookalikesOf(db, event.did, key)) {
      due.mark({ labeler: labeler.name, subject: subjectOf(labeler, other), cause: "lookalikes" });
    }
  }
}

/** Starts the look-ups for an account whose words are stored. Only Tap brings its earlier records by itself. */
export function trackAccount(
  { db, config, clock }: EngineContext,
  did: string,
  { needsListing = false } = {},
): void {
  const isNew = requestFirstPdsLookup(db, did, nextSyncAt(clock.wall(), config.RECONCILE_INTERVAL_MS));
  if (needsListing || (isNew && !config.TAP_URL)) scheduleBackfill(db, did, { isUrgent: true });
}
