import type { Finding, Verdict } from "@/lib/labelers/contract/labeler.ts";
import type { UnsignedLabel } from "@/lib/protocol/labels/label.ts";
import type { PublicNote } from "@/lib/protocol/labels/public_ledger.ts";
import type { Cause } from "@/lib/store/facts/due.ts";

/** A verdict without the record's own words, which a purge must be able to erase. */
export interface SealedVerdict extends Omit<Verdict, "signals" | "notes"> {
  signals: Pick<Finding, "code" | "field">[];
  notes: Pick<Finding, "code" | "field">[];
}

/** One decision. Its hash covers all of this, and the next receipt covers that hash. */
export interface Receipt {
  /** Absent in receipts of format 1, whose records were not checked against their CIDs on arrival. */
  format?: 2;
  id: number;
  /** The hash of the receipt before; `null` for the first. */
  previous: string | null;
  /** Random, so that nobody can confirm a guess at a private receipt from its public hash. Absent in format 1. */
  salt?: string;
  /** The labeler's DID. */
  src: string;
  labeler: string;
  ruleVersion: number;
  configHash: string;
  subject: string;
  /** `null` for an imported label, whose inputs were never kept. */
  inputsHash: string | null;
  /** The `now` that the labeler was given. */
  decidedAt: string;
  cause: Cause;
  /** `null` when the subject is gone. */
  verdict: SealedVerdict | null;
  /** The verdict's tier, or the one that an operator pinned. */
  tier: string | null;
  ruleId: string | null;
  status: "published" | "detect-only" | "quarantine" | "rejected";
  /** Why it was withheld. */
  reason?: string;
  /** What the decision published. Signatures are left out, because a new key replaces them. */
  labels: (UnsignedLabel & { seq: number })[];
}

/** What the ledger says beside its decisions. Each excuses something from a later check, and so is signed. */
export type Note =
  /** The account or the record was deleted, and its words erased, with the inputs of these receipts, if any. */
  | { kind: "purge"; of: string; receipts: number[] }
  /** Everything before was checked with one key, and signed again with the other. */
  | { kind: "key"; from: string; to: string }
  /** Labels up to this `seq` were a local identity's, which has been replaced. */
  | { kind: "retire"; did: string; seq: number }
  /** The ledger goes on from a backup. `replaced` is where the ledger that gave way ended, if that could be read. */
  | { kind: "restore"; replaced: { id: number; hash: string } | null; seq: number }
  /** The database was taken over as it was: of format 1, or imported with no key. `seal` covers its rows. */
  | { kind: "vouch"; seal: string; purged: number[]; retiredSeq: number };

export type NoteEntry = Note & Pick<Receipt, "id" | "previous" | "salt" | "src"> & { at: string };

/** One link of the chain. */
export type Entry = Receipt | NoteEntry;

export function isReceipt(entry: Entry): entry is Receipt {
  return !("kind" in entry);
}

export function seal({ tier, score, breakdown, signals, notes }: Verdict): SealedVerdict {
  const codes = (findings: Finding[]): SealedVerdict["notes"] =>
    findings.map(({ code, field }) => ({ code, field }));
  return { tier, score, breakdown, signals: codes(signals), notes: codes(notes) };
}

/** A purge names an account, and so stays as private as a decision. */
export function publicNoteOf(entry: Entry): PublicNote | null {
  if (isReceipt(entry) || entry.kind === "purge") return null;
  const { at } = entry;
  switch (entry.kind) {
    case "key":
      return { kind: "key", at, from: entry.from, to: entry.to };
    case "restore":
      return { kind: "restore", at, replaced: entry.replaced };
    case "retire":
      return { kind: "retire", at, did: entry.did };
    default:
      return { kind: "vouch", at };
  }
}
