/**
 * The ledger as anyone may see it. An entry's hash covers a body that may be private, so a second chain of links runs
 * over the public parts alone, and an outsider can recompute that one.
 */
import { hashOf } from "@/lib/base/hash.ts";

/** A released kind's fields are fixed, because links cover them. */
export type PublicNote =
  & { at: string }
  & (
    | { kind: "key"; from: string; to: string }
    | { kind: "restore"; replaced: { id: number; hash: string } | null }
    | { kind: "retire"; did: string }
    | { kind: "vouch" }
  );

export interface PublicEntry {
  id: number;
  hash: string;
  /** `null` for a decision or a purge, which cannot be told apart. */
  note: PublicNote | null;
  link: string;
}

/** What `/api/ledger/head` answers with. One saved from format 1 ends at `signingKey`. */
export interface PublicHead {
  did: string;
  id: number;
  hash: string | null;
  signature: string | null;
  signingKey: string;
  link?: string | null;
  linkSignature?: string | null;
  servedAt?: string;
}

export function linkOf(previous: string | null, { id, hash, note }: Omit<PublicEntry, "link">): string {
  return hashOf({ hash, id, note, previous });
}

/** The bytes that a receipt's signature covers. Through the chain, it vouches for every receipt before. */
export function signedReceiptBytes(id: number, hash: string): Uint8Array {
  return new TextEncoder().encode(`assay-receipt:${id}:${hash}`);
}

export function signedHeadBytes(did: string, { id, hash, link }: Omit<PublicEntry, "note">): Uint8Array {
  return new TextEncoder().encode(`assay-head:${did}:${id}:${hash}:${link}`);
}
