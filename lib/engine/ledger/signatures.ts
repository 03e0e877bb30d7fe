/** Checks who signed what is stored. The start, a key change, a restore and the audit all rely on this. */
import { Buffer } from "node:buffer";
import { canonicalJson, sha256 } from "@/lib/base/hash.ts";
import { parseOr } from "@/lib/base/json.ts";
import { signedBytes } from "@/lib/protocol/labels/label.ts";
import { linkOf, signedHeadBytes, signedReceiptBytes } from "@/lib/protocol/labels/public_ledger.ts";
import { createVerifier } from "@/lib/protocol/labels/signer.ts";
import { headSeq, labelsAfter, retiredSeq } from "@/lib/store/labels/log.ts";
import { type LedgerHead, ledgerHead } from "@/lib/store/ledger/ledger.ts";
import { type ReceiptRow, receiptRowsAfter } from "@/lib/store/ledger/read.ts";
import { type Entry, isReceipt, publicNoteOf } from "@/lib/store/ledger/receipt.ts";
import { readSealEnd, type SealEnd, signedSealBytes } from "@/lib/store/ledger/sealed_rows.ts";
import { importLine, trustFilePath } from "@/lib/store/ledger/trust_file.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { ownerOf } from "./ownership.ts";

const PAGE_SIZE = 1000;

/** An honest import made with no key looks like this too, so it is refused without being called tampering. */
export const UNCONFIRMED_IMPORT =
  "it is an unsigned import that this installation did not make, and SIGNING_KEY did not sign its label. " +
  "Set the key that signed the old labels, or import them again into a new DB_PATH";

/** The key that the stored rows are signed with, by the database's own account. */
export function storedKey(db: Database): string | undefined {
  return readSealEnd(db)?.didKey ?? receiptRowsAfter(db, 0, 1)[0]?.didKey ?? undefined;
}

export function wrongSeal(table: string): string {
  return `The seal of ${table} is not the one that was signed`;
}

/** What is wrong with the signature of the seals, which also fixes where the ledger and the label log end. */
export async function findSealEndProblem(db: Database, end: SealEnd): Promise<string | undefined> {
  const isSigned = await createVerifier(end.didKey).then(async (verify) =>
    await verify(signedSealBytes(end), Buffer.from(end.signature, "base64")) &&
    (!end.head ||
      await verify(signedHeadBytes(end.did, end.head), Buffer.from(end.linkSignature ?? "", "base64")))
  ).catch(() => false);
  if (!isSigned) return "The seal's signature is not valid";
  return findEndProblem(db, end);
}

/** The part of that which needs no signature checked. */
export function findEndProblem(db: Database, end: SealEnd): string | undefined {
  const [head, signedId] = [ledgerHead(db), end.head?.id ?? 0];
  if (end.did !== ownerOf(db)?.DID) return "The database's DID was changed";
  if ((head?.id ?? 0) > signedId) return `Receipt ${signedId + 1} was added after the ledger was last signed`;
  if ((head?.id ?? 0) < signedId) return `Receipt ${(head?.id ?? 0) + 1} is missing`;
  if (head?.hash !== end.head?.hash || head?.link !== end.head?.link) {
    return `Receipt ${signedId} is not the one that was signed`;
  }
  // The counter can be set back, so the rows are asked as well.
  const [added] = labelsAfter(db, end.seq, 1);
  if (added) return `Label ${added.seq} was added after the log was last signed`;
  return headSeq(db) === end.seq ? undefined : "The label log does not end where it was last signed";
}

/** Cutting a ledger back to its part of format 1 must not earn it a second vouching. */
export function findLostSealProblem(db: Database, trusted: readonly string[]): string | undefined {
  const head = ledgerHead(db);
  const hasSignedHere = trusted.some((line) => line.startsWith("did:key:"));
  if (!head || readSealEnd(db) || !hasSignedHere || trusted.includes(importLine(head))) return undefined;
  return "The seal is missing, though this installation has sealed its database before. " +
    `If you went back to 0.1.0 since then, delete ${trustFilePath(db.path)}`;
}

/** The first link, receipt or label that `didKey` did not sign. `ownKey` may vouch for what was imported unsigned. */
export async function findSignatureProblem(
  db: Database,
  { didKey, ownKey, trusted }: {
    didKey: string | undefined;
    ownKey: string | undefined;
    trusted: readonly string[];
  },
): Promise<string | undefined> {
  const [verify, verifyOwn] = await Promise.all(
    [didKey, ownKey].map((key) => key ? createVerifier(key) : undefined),
  );
  const isSealed = readSealEnd(db) !== undefined;
  const head = ledgerHead(db);
  const isOwnImport = head !== undefined && trusted.includes(importLine(head));
  const retired = retiredSeq(db);
  const did = ownerOf(db)?.DID;
  let last: LedgerHead | undefined;
  let lastSeq = 0;

  async function problemOf(row: ReceiptRow): Promise<string | undefined> {
    const entry = parseOr<Entry | null>(row.body, null);
    if (!entry || sha256(row.body) !== row.hash) return "its content does not match its hash";
    if (entry.id !== row.id) return `it holds receipt ${entry.id}, so rows were reordered`;
    if (entry.previous !== (last?.hash ?? null)) return "it does not follow the receipt before it";
    if (row.link !== linkOf(last?.link ?? null, { ...row, note: publicNoteOf(entry) })) {
      return "its public link is wrong";
    }
    if (!isSealed && (!isReceipt(entry) || entry.format)) {
      return "it was sealed when it was written, and the seal is missing";
    }
    const isUnsignedImport = !isSealed && row.didKey === null && isReceipt(entry) &&
      entry.inputsHash === null;
    if (!isUnsignedImport && !await verify?.(signedReceiptBytes(row.id, row.hash), row.sig)) {
      return "its signature is not valid";
    }
    if (!isUnsignedImport && row.didKey !== didKey) return "it names another key than the one that signed it";
    for (const { seq, ...promised } of isReceipt(entry) ? entry.labels : []) {
      const [next] = labelsAfter(db, lastSeq, 1);
      if (!next || next.seq > seq) return `label ${seq} is missing`;
      if (next.seq < seq) return `label ${next.seq}, which comes before its labels, has no receipt`;
      lastSeq = seq;
      const { sig, ...label } = next.label;
      if (canonicalJson(label) !== canonicalJson(promised)) {
        return `label ${seq} differs from the one in the receipt`;
      }
      // An imported log may hold an earlier identity's labels, and a replaced local identity's are no longer served.
      const isOurs = label.src === did && seq > retired;
      if (!isUnsignedImport) {
        if (isOurs && !await verify?.(signedBytes(label), sig)) {
          return `the signature of label ${seq} is not valid`;
        }
      } else if (!isOwnImport && !(isOurs ? await verifyOwn?.(signedBytes(label), sig) : !verify)) {
        return UNCONFIRMED_IMPORT;
      }
    }
  }

  for (let rows; (rows = receiptRowsAfter(db, last?.id ?? 0, PAGE_SIZE)).length > 0;) {
    for (const row of rows) {
      if (row.id !== (last?.id ?? 0) + 1) return `Receipt ${(last?.id ?? 0) + 1} is missing`;
      const problem = await problemOf(row);
      if (problem) return `Receipt ${row.id}: ${problem}`;
      last = row;
    }
  }
  const [extra] = labelsAfter(db, lastSeq, 1);
  return extra && `Label ${extra.seq} has no receipt`;
}
