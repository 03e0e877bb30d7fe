/** Turns a source's events into facts, and marks the subjects that they touch. */
import type { EngineContext } from "@/lib/engine/context/context.ts";
import type { EventOutcome } from "@/lib/engine/context/plugin.ts";
import { type Labeler, subjectOf } from "@/lib/labelers/contract/labeler.ts";
import { supersedes } from "@/lib/labelers/contract/records.ts";
import {
  type AccountEvent,
  type RecordEvent,
  recordUri,
  type SourceEvent,
  type UnusableEvent,
} from "@/lib/protocol/events/events.ts";
import { purgeOverrides } from "@/lib/store/decisions/overrides.ts";
import { purgeReports } from "@/lib/store/decisions/reports.ts";
import { hideSubjectOfRecord, setAccountHidden, subjectsOfAccount } from "@/lib/store/decisions/subjects.ts";
import { setWithheldHidden, withheldOfAccount } from "@/lib/store/decisions/withheld.ts";
import {
  isKnownAccount,
  purgeAccount,
  readAccount,
  requestFirstPdsLookup,
  storeIdentity,
} from "@/lib/store/facts/accounts.ts";
import {
  countLookalikes,
  lookalikesOf,
  purgeRecords,
  type StoredVersion,
  storedVersion,
  writeRecord,
} from "@/lib/store/facts/records.ts";
import { purgeRejected, storeRejected } from "@/lib/store/facts/rejected.ts";
import { scheduleBackfill, scheduleReconciliation } from "@/lib/store/facts/sync_schedule.ts";
import { purgeInputs, withdrawInputsOf } from "@/lib/store/ledger/ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { markAccount } from "./marking.ts";

export function applyEvent(context: EngineContext, event: SourceEvent): EventOutcome {
  const { pluginWriter } = context;
  switch (event.kind) {
    case "record":
      return pluginWriter?.applyRecord(event) ?? applyRecord(context, event);
    case "account": {
      const outcome = applyAccount(context, event);
      return pluginWriter?.applyAccount(event) ? "stored" : outcome;
    }
    case "unusable":
      return reject(context, event);
  }
}

/** Stores a version of a record that is known to be the current one. */
export function replaceRecord(
  context: EngineContext,
  event: RecordEvent,
  known: StoredVersion | undefined,
): void {
  const { db, due } = context;
  const labeler = readerOf(context, event);
  if (!labeler) return;
  const value = event.value && JSON.stringify(event.value);
  const template = event.value && (labeler.templates?.keyOf(event.value) ?? null);
  writeRecord(db, { ...event, value, template });
  if (known && value === known.value) return;

  const subject = subjectOf(labeler, event);
  if (event.value && event.collection === labeler.mainCollection) trackAccount(context, event.did);
  if (!event.value) {
    hideSubjectOfRecord(db, subject, recordUri(event));
    withdrawInputsOf(db, subject, recordUri(event));
  }
  const cause = !event.value ? "record-deleted" : event.isBackfill ? "backfill" : "record";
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

/** Starts the look-ups for an account that has a subject. Only Tap brings its earlier records by itself. */
export function trackAccount({ db, config, clock }: EngineContext, did: string): void {
  if (!requestFirstPdsLookup(db, did)) return;
  if (config.TAP_URL) scheduleReconciliation(db, did, clock.wall(), config.RECONCILE_INTERVAL_MS);
  else scheduleBackfill(db, did);
}

function readerOf({ labelers }: EngineContext, event: RecordEvent): Labeler | undefined {
  return labelers.find(({ collections }) => collections.includes(event.collection));
}

function applyRecord(context: EngineContext, event: RecordEvent): EventOutcome {
  const { db } = context;
  if (!readerOf(context, event)) return "ignored";
  const known = storedVersion(db, event);
  if (known && !supersedes(event, known)) return "repeated";
  if (readAccount(db, event.did).status === "deleted") {
    writeRecord(db, { ...event, cid: null, value: null, template: null });
    return "ignored";
  }
  replaceRecord(context, event, known);
  return "stored";
}

/** Account events carry no revision, so they apply in the order in which they arrive. */
function applyAccount(context: EngineContext, event: AccountEvent): EventOutcome {
  const { db } = context;
  const { did } = event;
  if (event.onlyIfKnown && !isKnownAccount(db, did) && !silencesAuthor(context, event)) {
    return "ignored";
  }
  const before = readAccount(db, did);
  const { status = before.status, handle = before.handle } = event;
  if (before.status === "deleted" && status !== "active") return "repeated";
  // An identity event that says nothing new may still announce a move to another PDS.
  if (event.status && status === before.status && handle === before.handle) return "repeated";

  setAccountHidden(db, did, status !== "active");
  setWithheldHidden(db, did, status !== "active");
  markAccount(context, did, status === "deleted" ? "account-deleted" : "account");
  if (status !== "deleted") storeIdentity(db, did, status, handle);
  else purgeContent(db, did);
  return "stored";
}

function purgeContent(db: Database, did: string): void {
  purgeAccount(db, did);
  purgeRecords(db, did);
  purgeInputs(db, did);
  purgeRejected(db, did);
  purgeOverrides(db, did);
  purgeReports(db, did);
}

/** A post's author has no account row, but decisions on the posts, made or to come, must be hidden or withdrawn. */
function silencesAuthor(
  { db, pluginWriter }: EngineContext,
  { did, status = "active" }: AccountEvent,
): boolean {
  return pluginWriter !== undefined && status !== "active" &&
    (pluginWriter.knowsAccount(did) ||
      subjectsOfAccount(db, did).length + withheldOfAccount(db, did).length > 0);
}

function reject({ db, clock }: EngineContext, event: UnusableEvent): EventOutcome {
  const isPurged = event.did !== null && readAccount(db, event.did).status === "deleted";
  storeRejected(db, isPurged ? { ...event, payload: "" } : event, clock.wall());
  return "rejected";
}
