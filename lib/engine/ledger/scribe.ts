/** Every signed write: it signs the labels and receipts that a transaction added, and seals the rows that it changed. */
import { Buffer } from "node:buffer";
import { commandLine } from "@/lib/base/advice.ts";
import { UserError } from "@/lib/base/errors.ts";
import { hashOf } from "@/lib/base/hash.ts";
import { logger } from "@/lib/base/log.ts";
import { signedHeadBytes } from "@/lib/protocol/labels/public_ledger.ts";
import type { SigningClient } from "@/lib/protocol/labels/shared_signing.ts";
import type { Signer } from "@/lib/protocol/labels/signer.ts";
import { headSeq, retiredSeq } from "@/lib/store/labels/log.ts";
import { purgedReceiptIds } from "@/lib/store/ledger/inputs.ts";
import { ledgerHead, recordNote } from "@/lib/store/ledger/ledger.ts";
import { readReceiptRow } from "@/lib/store/ledger/read.ts";
import type { RowSetHash } from "@/lib/store/ledger/row_set_hash.ts";
import {
  forgetChangedRows,
  readSeal,
  readSealEnd,
  sealAllRows,
  sealChangedRows,
  type SealEnd,
  type SealHashes,
  signedSealBytes,
  storeSealEnd,
  watchSealedRows,
} from "@/lib/store/ledger/sealed_rows.ts";
import { addTrusted, readTrusted, trustFilePath } from "@/lib/store/ledger/trust_file.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { checkOwner, claimDatabase, type Owner } from "./ownership.ts";
import { findSchemaProblem } from "./schema.ts";
import {
  findEndProblem,
  findLostSealProblem,
  findSealEndProblem,
  findSignatureProblem,
  storedKey,
  UNCONFIRMED_IMPORT,
  wrongSeal,
} from "./signatures.ts";
import { UnsignedRows } from "./unsigned_rows.ts";

const RESIGN_BATCH = 5000;

export interface Signatory extends Owner {
  signer: Signer;
  /** The lines of the trust file, where that is not the one beside this database. */
  trusted?: readonly string[];
}

export class Scribe {
  /** The local identity that this one has just replaced. */
  replaced: string | undefined;
  /** Another thread with the same key. */
  helper: SigningClient | undefined;
  /** Of the write that is under way. */
  #unsigned: UnsignedRows | undefined;
  /** The last seal's signature that is known to be good. */
  #checked: string | undefined;
  #checkedSchema: number | undefined;

  /** Takes the database over for an identity and its key. Nothing is signed until its old signature has been checked. */
  static async open(db: Database, signatory: Signatory, now: number): Promise<Scribe> {
    return (await Scribe.openAndWrite(db, signatory, now, () => {})).scribe;
  }

  /** If the work fails, the database has not been taken over either. */
  static async openAndWrite<T>(
    db: Database,
    signatory: Signatory,
    now: number,
    work: () => T,
  ): Promise<{ scribe: Scribe; result: T }> {
    checkOwner(db, signatory);
    watchSealedRows(db);
    const scribe = new Scribe(db, signatory);
    const result = await db.transactionAsync(async () => {
      await scribe.#takeOver(now);
      return await scribe.#write(work);
    });
    if (!signatory.trusted) addTrusted(db.path, signatory.signer.didKey);
    return { scribe, result };
  }

  private constructor(readonly db: Database, readonly signatory: Signatory) {}

  /** The caller must keep other writes out until it ends. */
  write<T>(work: () => T): Promise<T> {
    return this.db.transactionAsync(() => this.#write(work));
  }

  /** For long work, between its items and outside any savepoint: lets the helper sign what has been written so far. */
  signAhead(): void {
    if (this.helper) this.#unsigned?.offerTo(this.helper);
  }

  async #write<T>(work: () => T): Promise<T> {
    const { db } = this;
    const end = await this.#checkedEnd();
    const before = { seq: end?.seq ?? 0, receiptId: end?.head?.id ?? 0 };
    const unsigned = this.#unsigned = new UnsignedRows(db, this.signatory, before);
    forgetChangedRows(db);
    const result = work();
    await unsigned.sign();
    const signed = end?.tables ?? {};
    await this.#seal({ ...signed, ...sealChangedRows(db, (table) => this.#checkedSeal(table, signed)) }, end);
    return result;
  }

  #checkedSeal(table: string, signed: SealHashes): RowSetHash {
    const seal = readSeal(this.db, table, signed);
    if (!seal) throw tampered(this.db, wrongSeal(table));
    return seal;
  }

  /** Whatever was put in behind our back must not be signed over. */
  async #checkedEnd(): Promise<SealEnd | undefined> {
    this.#checkSchema();
    const end = readSealEnd(this.db);
    if (this.#checked === undefined && !end) return undefined;
    if (!end) throw tampered(this.db, "The seal is missing");
    if (JSON.stringify(end) === this.#checked && !findEndProblem(this.db, end)) return end;
    const isOurs = this.#checked === undefined || end.didKey === this.signatory.signer.didKey;
    const problem = isOurs ? await findSealEndProblem(this.db, end) : "The seal was signed with another key";
    if (problem) throw tampered(this.db, problem);
    this.#checked = JSON.stringify(end);
    return end;
  }

  #checkSchema(): void {
    const version = this.db.value<number>("PRAGMA schema_version");
    const problem = version !== this.#checkedSchema && findSchemaProblem(this.db);
    if (problem) throw tampered(this.db, problem);
    this.#checkedSchema = version;
  }

  async #takeOver(now: number): Promise<void> {
    const { db, signatory } = this;
    const { DID: src, signer: { didKey } } = signatory;
    const end = await this.#checkedEnd();
    const oldKey = storedKey(db);
    const isNewKey = oldKey !== undefined && oldKey !== didKey;
    const isUnvouched = !end && ledgerHead(db) !== undefined;
    const trusted = signatory.trusted ?? readTrusted(db.path);
    if (isNewKey && trusted && !trusted.includes(oldKey)) {
      throw new UserError(
        `${db.path} is signed with ${oldKey}, which this installation has never used, so nothing was signed. ` +
          `If that key was yours, add it as a line to ${trustFilePath(db.path)}`,
      );
    }
    if (isNewKey || !end) {
      const problem = await findSignatureProblem(db, {
        didKey: oldKey,
        ownKey: didKey,
        trusted: trusted ?? [],
      });
      if (problem?.endsWith(UNCONFIRMED_IMPORT)) {
        throw new UserError(`Nothing in ${db.path} was signed. ${problem}`);
      }
      if (problem) throw tampered(db, problem);
      const lostSeal = !signatory.trusted && findLostSealProblem(db, trusted ?? []);
      if (lostSeal) throw tampered(db, lostSeal, "Otherwise restore");
    }

    const before = { seq: headSeq(db), receiptId: ledgerHead(db)?.id ?? 0 };
    const tables = end ? end.tables : sealAllRows(db);
    for (const table of Object.keys(tables)) this.#checkedSeal(table, tables);
    if (isUnvouched) {
      recordNote(
        db,
        { kind: "vouch", seal: hashOf(tables), purged: purgedReceiptIds(db), retiredSeq: retiredSeq(db) },
        { src, now },
      );
    }
    this.replaced = claimDatabase(db, signatory, now);
    if (isNewKey && ledgerHead(db)) recordNote(db, { kind: "key", from: oldKey, to: didKey }, { src, now });
    // Signatures are deterministic, so a label that this key signed before keeps the very same bytes.
    const hasUnsigned = isUnvouched && readReceiptRow(db, before.receiptId)?.didKey === null;
    if (isNewKey || hasUnsigned) await this.#signAllAgain();
    else await new UnsignedRows(db, signatory, before).sign();
    await this.#seal(tables, end);
  }

  async #signAllAgain(): Promise<void> {
    const rows = new UnsignedRows(this.db, this.signatory, { seq: retiredSeq(this.db), receiptId: 0 });
    while (await rows.sign(RESIGN_BATCH)) {
      logger("signer").info("Signing stored labels with the current key", {
        upTo: rows.after.seq,
        of: headSeq(this.db),
      });
    }
  }

  async #seal(tables: SealHashes, before: SealEnd | undefined): Promise<void> {
    const { db, signatory: { signer, DID: did } } = this;
    const content = { did, tables, head: ledgerHead(db) ?? null, seq: headSeq(db), didKey: signer.didKey };
    if (JSON.stringify({ ...before, ...content }) === JSON.stringify(before)) return;
    const sign = async (bytes: Uint8Array): Promise<string> =>
      Buffer.from(await signer.sign(bytes)).toString("base64");
    const end = {
      ...content,
      linkSignature: content.head && await sign(signedHeadBytes(did, content.head)),
      signature: await sign(signedSealBytes(content)),
    };
    storeSealEnd(db, end);
    this.#checked = JSON.stringify(end);
  }
}

function tampered(db: Database, problem: string, restore = "Restore"): UserError {
  return new UserError(
    `${db.path} was changed outside Assay, so nothing was signed. ${problem}. ${restore} a backup with ${
      commandLine("restore")
    }`,
  );
}
