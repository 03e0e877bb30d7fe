/** When a published verdict is kept because too little is known to replace it. */
import type { Gathered } from "@/lib/engine/facts/gather.ts";
import type { Judgement, Labeler } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Subject } from "@/lib/store/decisions/subjects.ts";
import type { Cause } from "@/lib/store/facts/due.ts";
import { storedVersion } from "@/lib/store/facts/records.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

interface Rejudged {
  labeler: Labeler;
  before: Subject | undefined;
  gathered: Gathered;
  judgement: Judgement | null;
  cause?: Cause;
}

export function verdictStands(
  db: Database,
  { labeler, before, gathered, judgement, cause }: Rejudged,
): boolean {
  if (!before) return false;
  return judgement
    ? awaitsOtherRecords(labeler, before, gathered)
    : outlivesItsRecord(db, labeler, before, gathered, cause);
}

/**
 * Some verdicts stand although there is nothing to judge: an imported one until its record is seen or known to
 * be gone, any other after a reset until its account is listed, and a post's until it expires, since retention
 * removes the post sooner.
 */
function outlivesItsRecord(
  db: Database,
  labeler: Labeler,
  before: Subject,
  { account, isPresent }: Gathered,
  cause?: Cause,
): boolean {
  if (account.status === "deleted") return false;
  if (labeler.scope === "stream") {
    return !isPresent && before.reviewAt !== null && cause !== "record-deleted" && cause !== "override";
  }
  return (before.imported || account.syncState === "pending") && !storedVersion(db, splitUri(before.uri));
}

/** An imported verdict may rest on a profile that only the account's listing will bring. */
function awaitsOtherRecords(
  { collections }: Labeler,
  before: Subject,
  { account, facts }: Gathered,
): boolean {
  const isListingOwed = account.syncState === "pending" || account.syncState === "failed";
  return before.imported && isListingOwed && collections.length > 1 && facts.records.length === 1;
}
