/** Turns a source's events into facts, and marks the subjects that they touch. */
import { setAccountHidden, subjectsOfAccount } from "@/lib/decide/subjects.ts";
import { purgeAccount, readAccount, requestFirstPdsLookup, storeIdentity } from "@/lib/facts/accounts.ts";
import type { Cause } from "@/lib/facts/due.ts";
import { subjectsInRecords } from "@/lib/facts/gather.ts";
import { purgeRecords, storeRecord } from "@/lib/facts/records.ts";
import { purgeRejected, storeRejected } from "@/lib/facts/rejected.ts";
import { purgeInputs } from "@/lib/ledger/ledger.ts";
import type { AccountEvent, RecordEvent, SourceEvent, UnusableEvent } from "@/lib/source/events.ts";
import type { EngineContext } from "./context.ts";

/** `repeated` is a stale or duplicate event; `ignored` is one that no enabled labeler reads. */
export type EventOutcome = "stored" | "repeated" | "ignored" | "rejected";

export function applyEvent(context: EngineContext, event: SourceEvent): EventOutcome {
  switch (event.kind) {
    case "record":
      return applyRecord(context, event);
    case "account":
      return applyAccount(context, event);
    case "unusable":
      return reject(context, event);
  }
}

/** Marks all of an account's subjects: those that have a verdict, and those still waiting for one. */
export function markAccount({ db, due, labelers }: EngineContext, did: string, cause: Cause): void {
  for (const key of subjectsOfAccount(db, did)) due.mark({ ...key, cause });
  for (const labeler of labelers) {
    for (const subject of subjectsInRecords(db, labeler, did)) {
      due.mark({ labeler: labeler.name, subject, cause });
    }
  }
}

function applyRecord({ db, due, labelers }: EngineContext, event: RecordEvent): EventOutcome {
  const readers = labelers.filter(({ collections }) => collections.includes(event.collection));
  if (readers.length === 0) return "ignored";
  if (readAccount(db, event.did).status === "deleted") {
    storeRecord(db, { ...event, cid: null, value: null });
    return "ignored";
  }
  const outcome = storeRecord(db, event);
  if (outcome !== "changed") return outcome === "stale" ? "repeated" : "stored";
  for (const labeler of readers) {
    if (event.value && event.collection === labeler.mainCollection) requestFirstPdsLookup(db, event.did);
    const cause = event.value ? "record" : "record-deleted";
    due.mark({ labeler: labeler.name, subject: labeler.subjectOf(event), cause });
  }
  return "stored";
}

/** Account events carry no revision, so they apply in the order in which they arrive. */
function applyAccount(context: EngineContext, event: AccountEvent): EventOutcome {
  const { db } = context;
  const { did } = event;
  const before = readAccount(db, did);
  const { status = before.status, handle = before.handle } = event;
  if (before.status === "deleted" && status !== "active") return "repeated";
  if (status === before.status && handle === before.handle) return "repeated";

  setAccountHidden(db, did, status !== "active");
  markAccount(context, did, status === "deleted" ? "account-deleted" : "account");
  if (status !== "deleted") storeIdentity(db, did, status, handle);
  else for (const purge of [purgeAccount, purgeRecords, purgeInputs, purgeRejected]) purge(db, did);
  return "stored";
}

function reject({ db, clock }: EngineContext, event: UnusableEvent): EventOutcome {
  const isPurged = event.did !== null && readAccount(db, event.did).status === "deleted";
  storeRejected(db, isPurged ? { ...event, payload: "" } : event, clock.wall());
  return "rejected";
}
