/** What the ledger says of each subject, found by reading its receipts in order. */
import type { Receipt } from "@/lib/store/ledger/receipt.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { expect } from "./verify.ts";

export interface Standing {
  labeler: string;
  subject: string;
  /** The last published decision, unless that withdrew the label. */
  receipt?: Receipt;
  /** A withheld decision came after it, and may have taken the subject off the lists. */
  isChallenged: boolean;
  /** The values that were imported, and have not been judged since. */
  imported: Set<string>;
  /** When the tier may have been given. `undefined` where the time is an older service's. */
  labeledAt?: Set<number>;
}

/** Holds one subject in memory at a time. */
export function* allStandings(db: Database): Generator<Standing> {
  const sql =
    "SELECT unpacked(body) AS body FROM receipts INDEXED BY receipts_by_subject WHERE subject > '' ORDER BY subject, id";
  let standing: Standing | undefined;
  for (const { body } of db.iterate<{ body: string }>(sql)) {
    const receipt: Receipt = JSON.parse(body);
    const { labeler, subject } = receipt;
    if (standing?.subject !== subject) {
      if (standing) yield standing;
      standing = { labeler, subject, isChallenged: false, imported: new Set() };
    }
    advance(standing, receipt);
  }
  if (standing) yield standing;
}

function advance(standing: Standing, receipt: Receipt): void {
  const { receipt: before, imported } = standing;
  const given = receipt.labels.filter(({ neg, src }) => !neg && src === receipt.src).map(({ val }) => val);
  if (receipt.inputsHash === null) {
    if (!before) given.forEach((value) => imported.add(value));
  } else if (receipt.status !== "published") {
    expect(
      given.every((value) => value === before?.tier || imported.has(value)),
      `Receipt ${receipt.id}: it was withheld, yet gives a label that was not standing`,
    );
    standing.isChallenged = true;
  } else {
    standing.labeledAt = labeledAtAfter(standing, receipt, given.length > 0);
    standing.receipt = receipt.verdict ? receipt : undefined;
    standing.isChallenged = false;
    imported.clear();
  }
}

function labeledAtAfter(before: Standing, receipt: Receipt, givesLabels: boolean): Standing["labeledAt"] {
  const now = Date.parse(receipt.decidedAt);
  if (before.imported.has(receipt.tier ?? "")) return undefined;
  // Format 1 moved the time with every receipt.
  if (!receipt.format || before.receipt?.tier !== receipt.tier) return new Set([now]);
  // The same tier is given anew after a hold took its label away, and merely restated after a restore.
  return givesLabels ? before.labeledAt?.add(now) : before.labeledAt;
}
