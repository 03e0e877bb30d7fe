import { hostOf } from "@/lib/judge/hosts.ts";
import type { Facts, Labeler } from "@/lib/judge/labeler.ts";
import { pickRecords } from "@/lib/judge/records.ts";
import { splitUri } from "@/lib/source/events.ts";
import type { Database } from "@/lib/store/database.ts";
import { type Account, readAccount } from "./accounts.ts";
import { liveRecordKeys, recordsOfSubject } from "./records.ts";

export function gatherFacts(
  db: Database,
  labeler: Labeler,
  subject: string,
): { facts: Facts; account: Account } {
  const account = readAccount(db, splitUri(subject).did);
  const records = pickRecords(recordsOfSubject(db, subject, labeler.collections));
  return {
    facts: { subject, records, pdsHost: (account.pdsUrl && hostOf(account.pdsUrl)) ?? null },
    account,
  };
}

/** The subjects that a labeler has in the stored records, of one account or of all. */
export function subjectsInRecords(db: Database, labeler: Labeler, did?: string): Set<string> {
  const collection = labeler.mainCollection;
  return new Set(liveRecordKeys(db, collection, did).map((key) => labeler.subjectOf({ ...key, collection })));
}
