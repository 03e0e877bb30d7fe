/** Checks the ledger, derives from it what should be served, and stops at the first row that is wrong. */
import { describeError } from "@/lib/base/errors.ts";
import { ownerOf } from "@/lib/engine/ledger/ownership.ts";
import { findSchemaProblem } from "@/lib/engine/ledger/schema.ts";
import { findLostSealProblem, findSignatureProblem, storedKey } from "@/lib/engine/ledger/signatures.ts";
import type { PublicHead } from "@/lib/protocol/labels/public_ledger.ts";
import { describeFork, isSameEntry, type PlacedNote } from "@/lib/protocol/lookups/ledger_client.ts";
import { readReceiptRow } from "@/lib/store/ledger/read.ts";
import { readSealEnd } from "@/lib/store/ledger/sealed_rows.ts";
import { readTrusted } from "@/lib/store/ledger/trust_file.ts";
import { findSearchIndexProblem } from "@/lib/store/search/indexes.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { findRecordProblem } from "./records.ts";
import { findSealedRowProblem } from "./sealed.ts";
import {
  findConfigProblem,
  findCountProblem,
  findFileProblem,
  findLabelProblem,
  findNulProblem,
} from "./state.ts";
import { checkSubjects, type StandingCounts } from "./subjects.ts";
import { expect, Mismatch, refuse } from "./verify.ts";
import { Walk } from "./walk.ts";

export type AuditResult = Walk["counts"] & {
  ok: boolean;
  problem: string | null;
  signingKey: string | null;
  /** The key was given, and not taken from the database. */
  keyIsConfirmed: boolean;
  /** Until the first start, a database of format 1 or a keyless import has nothing that covers its other rows. */
  isSealed: boolean;
  notes: PlacedNote[];
  /** `null` if the audit failed. */
  standing: StandingCounts | null;
};

export interface AuditOptions {
  /** The key that must have signed. Without it, the one that the database names is believed. */
  didKey?: string;
  /** The lines of the trust file, where that is not the one beside this database. */
  trusted?: readonly string[];
  /** One that the ledger must extend. */
  savedHead?: PublicHead;
  onProgress?(done: number, total: number): void;
}

export async function audit(db: Database, options: AuditOptions = {}): Promise<AuditResult> {
  const walk = new Walk(db);
  db.run("BEGIN");
  try {
    const outcome = await check(walk, options).then(
      (standing) => ({ ok: true, problem: null, standing }),
      (error) => {
        if (!(error instanceof Mismatch) && db.isStorageError(error)) throw error;
        const problem = error instanceof Mismatch
          ? error.message
          : `A row is malformed: ${describeError(error)}`;
        return { ok: false, problem, standing: null };
      },
    );
    const signingKey = storedKey(db) ?? null;
    const keyIsConfirmed = signingKey === options.didKey;
    return {
      ...outcome,
      ...walk.counts,
      signingKey,
      keyIsConfirmed,
      isSealed: !!readSealEnd(db),
      notes: walk.notes,
    };
  } finally {
    if (db.inTransaction) db.run("COMMIT");
  }
}

async function check(walk: Walk, options: AuditOptions): Promise<StandingCounts> {
  const { db } = walk;
  const { savedHead } = options;
  const [didKey, did] = [storedKey(db), ownerOf(db)?.DID ?? ""];
  expect(
    !didKey || !options.didKey || didKey === options.didKey,
    "The database was signed with another key than SIGNING_KEY. After a key change, start the service once",
  );
  const trusted = options.trusted ?? readTrusted(db.path) ?? [];
  refuse(findSchemaProblem(db) ?? findFileProblem(db) ?? findNulProblem(db));
  refuse(await findSignatureProblem(db, { didKey, ownKey: options.didKey, trusted }));
  if (!options.trusted) refuse(findLostSealProblem(db, trusted));
  await walk.run(options.onProgress);
  // The chain holds, so the same hash in the same place means the same history up to there.
  if (savedHead && !isSameEntry(savedHead, readReceiptRow(db, savedHead.id))) {
    refuse(describeFork(savedHead, { did, id: walk.lastId }, walk.notes));
  }
  refuse(findLabelProblem(db, did) ?? findConfigProblem(db) ?? findRecordProblem(db));
  const standing = checkSubjects(db, { did, retiredId: walk.retiredId, started: walk.started });
  refuse(findCountProblem(db) ?? findSearchIndexProblem(db) ?? await findSealedRowProblem(db));
  return standing;
}
