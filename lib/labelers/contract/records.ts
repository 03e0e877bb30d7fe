import { excerpt } from "@/lib/base/text/clean.ts";
import { type RecordEvent, recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import type { FactRecord, Judgement } from "./labeler.ts";

export type KnownRecord = Omit<RecordEvent, "kind">;

/**
 * One record for each collection, whatever order they arrived in. Apps show the `self` record,
 * so it wins; among others, the last key does, which is the one created last. Listings give no revisions.
 */
export function pickRecords(records: Iterable<KnownRecord>): FactRecord[] {
  const chosen = new Map<string, KnownRecord>();
  for (const record of records) {
    const rival = chosen.get(record.collection);
    if (record.value !== null && (!rival || outranks(record, rival))) chosen.set(record.collection, record);
  }
  return [...chosen.values()]
    .map((record) => ({ uri: recordUri(record), cid: record.cid, value: record.value ?? {} }))
    .sort((a, b) => a.uri < b.uri ? -1 : 1);
}

/** The newest revision of a record wins, and a deletion wins a tie. */
export function supersedes(event: RecordEvent, known: { rev: string; value: unknown }): boolean {
  return event.rev > known.rev || (event.rev === known.rev && event.value === null && known.value !== null);
}

export function recordIn(records: FactRecord[], collection: string): FactRecord | undefined {
  return records.find(({ uri }) => splitUri(uri).collection === collection);
}

function outranks(record: KnownRecord, rival: KnownRecord): boolean {
  if (record.rkey === "self" || rival.rkey === "self") return record.rkey === "self";
  return record.rkey > rival.rkey;
}

/** Longer than any name that a lexicon allows. */
const LONGEST_NAME = 300;

export function shownName({ name }: Pick<Judgement, "name">): string {
  return excerpt(name, LONGEST_NAME);
}
