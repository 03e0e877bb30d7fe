/** Whether the facts are enough to act on. */
import type { Gathered } from "@/lib/engine/facts/gather.ts";
import { tombstoneOf } from "@/lib/engine/facts/privacy.ts";
import type { Facts, Labeler } from "@/lib/labelers/contract/labeler.ts";
import type { Subject } from "@/lib/store/decisions/subjects.ts";
import type { Account } from "@/lib/store/facts/accounts.ts";
import { areInputsPurged } from "@/lib/store/ledger/inputs.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/**
 * `unsure`: a record that the standing label rests on has been neither seen nor found missing.
 * `deleted`: its author deleted the record or the account. A gap in a listing is only `sure`.
 */
export type Knowledge = "unsure" | "sure" | "deleted";

export function knowledgeOf(
  db: Database,
  labeler: Labeler,
  { facts, account, isPresent }: Gathered,
  before: Pick<Subject, "uri" | "imported" | "receiptId"> | undefined,
  { isRestored } = { isRestored: false },
): Knowledge {
  if (account.status === "deleted") return "deleted";
  const tombstone = isPresent ? undefined : tombstoneOf(db, labeler, facts.subject, before?.uri);
  if (tombstone?.isLive) return "deleted";
  // A restore erases what was deleted since the backup, and only a listing tells whether it was written anew.
  if (isRestored && isListingOwed(account) && before?.receiptId && areInputsPurged(db, before.receiptId)) {
    return "unsure";
  }
  if (!isPresent) return tombstone ? "sure" : "unsure";
  // An imported verdict may rest on a profile that only the account's listing will bring.
  return before?.imported && hasOnlyMainRecord(labeler, facts) && isListingOwed(account) ? "unsure" : "sure";
}

export function hasOnlyMainRecord({ collections }: Labeler, { records }: Facts): boolean {
  return collections.length > 1 && records.length === 1;
}

export function isListingOwed({ syncState }: Account): boolean {
  return syncState === "pending" || syncState === "failed";
}
