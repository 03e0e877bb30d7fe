import type { Finding, Verdict } from "@/lib/labelers/contract/labeler.ts";
import type { UnsignedLabel } from "@/lib/protocol/labels/label.ts";
import type { Cause } from "@/lib/store/facts/due.ts";

/** A verdict without the record's own words, which a purge must be able to erase. */
export interface SealedVerdict extends Omit<Verdict, "signals" | "notes"> {
  signals: Pick<Finding, "code" | "field">[];
  notes: Pick<Finding, "code" | "field">[];
}

/** One decision. Its hash covers all of this, and the next receipt covers that hash. */
export interface Receipt {
  id: number;
  /** The hash of the receipt before; `null` for the first. */
  previous: string | null;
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

export function seal({ tier, score, breakdown, signals, notes }: Verdict): SealedVerdict {
  const codes = (findings: Finding[]): SealedVerdict["notes"] =>
    findings.map(({ code, field }) => ({ code, field }));
  return { tier, score, breakdown, signals: codes(signals), notes: codes(notes) };
}

/** The bytes that a receipt's signature covers. Through the chain, it vouches for every receipt before. */
export function signedReceiptBytes(id: number, hash: string): Uint8Array {
  return new TextEncoder().encode(`assay-receipt:${id}:${hash}`);
}
