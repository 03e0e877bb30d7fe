/** Derives each subject's row from its standing receipt, and compares. */
import { canonicalJson } from "@/lib/base/hash.ts";
import { fallbackName, type Finding, type Labeler } from "@/lib/labelers/contract/labeler.ts";
import { recordIn, shownName } from "@/lib/labelers/contract/records.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { overrideFor } from "@/lib/store/decisions/overrides.ts";
import { readSubject, type Subject } from "@/lib/store/decisions/subjects.ts";
import { readWithheld } from "@/lib/store/decisions/withheld.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import { recordsOfSubject } from "@/lib/store/facts/records.ts";
import { newestLabels } from "@/lib/store/labels/log.ts";
import { readShownBundle } from "@/lib/store/ledger/read.ts";
import { type Receipt, seal } from "@/lib/store/ledger/receipt.ts";
import { searchTextOf } from "@/lib/store/search/entry.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta } from "@/lib/store/sqlite/meta.ts";
import { allStandings, type Standing } from "./standing.ts";
import { expect, runningLabelerOf } from "./verify.ts";

/** Why a standing label has no public receipt that replays under the running rules. The first that applies. */
export const EXCEPTIONS = {
  inactive: "inactive",
  imported: "imported and not yet seen",
  switchedOff: "labeler switched off",
  held: "held by the gate",
  queued: "still queued",
  unexplained: "for no known reason",
};
export type Exception = keyof typeof EXCEPTIONS;

const MOST_NAMED = 100;

export interface StandingCounts {
  total: number;
  replaying: number;
  exceptions: Record<Exception, { count: number; subjects: string[] }>;
}

/** What the walk through the ledger has learned. */
export interface LedgerFacts {
  did: string;
  /** Labels of receipts before this one were a local identity's. */
  retiredId: number;
  /** The labelers that have decided anything under the running rules. The others' turn comes at the next start. */
  started: Set<string>;
}

export function checkSubjects(db: Database, ledger: LedgerFacts): StandingCounts {
  const exceptions = Object.fromEntries(
    Object.keys(EXCEPTIONS).map((name) => [name, { count: 0, subjects: [] as string[] }]),
  );
  const counts = { total: 0, replaying: 0, exceptions } as StandingCounts;
  for (const standing of allStandings(db)) {
    const row = readSubject(db, standing);
    const comparison = new Comparison(db, ledger, standing);
    if (!row && !comparison.standsWithoutRow()) continue;
    const replays = row ? comparison.check(row) : false;
    if (row) comparison.checkSearchText(row);
    counts.total++;
    if (replays && !row?.hidden) counts.replaying++;
    else {
      const exception = counts.exceptions[comparison.exceptionOf(row)];
      if (exception.count++ < MOST_NAMED) exception.subjects.push(standing.subject);
    }
  }
  const stray = db.value<string>(
    `SELECT subject FROM subjects WHERE subject = '' OR labeler IS NOT
       (SELECT unpacked(body) ->> 'labeler' FROM receipts WHERE subject = subjects.subject ORDER BY id LIMIT 1)`,
  );
  expect(stray === undefined, `${stray} is in subjects, but has no receipt`);
  // Lists select on these in SQL, where 2 is not false.
  const misfiled = db.value<string>(
    `SELECT subject FROM subjects WHERE (hidden | gone | unlisted | imported) NOT IN (0, 1)
       OR NOT (subject = did OR instr(subject, 'at://' || did || '/') = 1)`,
  );
  expect(misfiled === undefined, `${misfiled} has a malformed flag or another account's DID in subjects`);
  return counts;
}

class Comparison {
  constructor(readonly db: Database, readonly ledger: LedgerFacts, readonly standing: Standing) {}

  /** An import of format 1 made no row for a labeler that is switched off. */
  standsWithoutRow(): boolean {
    const { subject, receipt, isChallenged, imported } = this.standing;
    const isOut = (uri: string): boolean => this.#activeOn(uri).length > 0;
    const mayBeOff = (isChallenged || this.#isHeld()) &&
      !receipt?.labels.some(({ uri, exp }) => !exp && isOut(uri));
    expect(!receipt || mayBeOff, `${subject} is missing from subjects, though receipt ${receipt?.id} stands`);
    return imported.size > 0 && isOut(subject);
  }

  /** Says whether its receipt replays. */
  check(row: Subject): boolean {
    const { subject, receipt, imported, labeledAt } = this.standing;
    expect(receipt || imported.size > 0, `${subject} is in subjects, but no receipt stands for it`);
    this.#same("imported", row.imported, !receipt);
    this.#same("receipt_id", row.receiptId, receipt?.id ?? null);
    this.#same(
      "hidden",
      row.hidden,
      row.isGone || readAccount(this.db, splitUri(subject).did).status !== "active",
    );
    if (!receipt) {
      this.#same("tier", imported.has(row.verdict.tier), true);
      return false;
    }
    const sealed = seal(row.verdict);
    this.#same("tier", sealed.tier, receipt.tier);
    this.#same("score", sealed.score, receipt.verdict?.score);
    this.#same("breakdown", sealed.breakdown, receipt.verdict?.breakdown);
    this.#same("labeled_at", labeledAt?.has(row.labeledAt) ?? true, true);
    const replays = this.#checkWords(row, receipt);
    for (const uri of receipt.id > this.ledger.retiredId ? row.labelUris : []) {
      expect(
        this.#activeOn(uri).includes(sealed.tier),
        `${subject} is listed with a tier that is not its active label`,
      );
    }
    return replays;
  }

  checkSearchText(row: Subject): void {
    this.#same(
      "search_text",
      this.db.value("SELECT search_text FROM subjects WHERE id = ?", row.id),
      searchTextOf(row),
    );
  }

  exceptionOf(row: Subject | undefined): Exception {
    const { labeler } = this.standing;
    if (row?.hidden) return "inactive";
    if (!row || row.imported) return "imported";
    if (this.#isSwitchedOff()) return "switchedOff";
    if (this.#isHeld()) return "held";
    return this.#isDue() || !this.ledger.started.has(labeler) ? "queued" : "unexplained";
  }

  #checkWords(row: Subject, receipt: Receipt): boolean {
    const { inputs, config } = readShownBundle(this.db, receipt.id) ?? {};
    const labeler = runningLabelerOf(receipt);
    if (!inputs || !config) {
      // Format 1 did not erase them, and a post's name is not its author's words.
      if (!receipt.format || CATALOG.named(receipt.labeler)?.scope === "stream") return false;
      this.#same("name", row.name, fallbackName(row.subject));
      this.#same("website", row.website ?? null, null);
      this.#same("proof", row.proof ?? null, null);
      this.#same("signals", [...row.verdict.signals, ...row.verdict.notes], []);
      return false;
    }
    const sealed = seal(row.verdict);
    this.#same("signals", sealed.signals, receipt.verdict?.signals);
    this.#same("notes", sealed.notes, receipt.verdict?.notes);
    // Format 1 let the words change under one receipt, as long as the verdict stayed.
    const judgement = receipt.format && labeler?.judge(inputs, config, Date.parse(receipt.decidedAt));
    if (!labeler || !judgement) return labeler !== undefined;

    // A fetched description is not quoted once its author has been inactive.
    const isUnquoted = inputs.referencedTexts !== undefined &&
      [...row.verdict.signals, ...row.verdict.notes].every(({ field, text }) =>
        field !== "description" || !text
      );
    // A message may be reworded within a rule version, and so rests on its seal.
    const quoted = (findings: Finding[]): string[] =>
      findings.map(({ field, text }) => field === "description" && isUnquoted ? "" : text);
    this.#same("name", row.name, shownName(judgement));
    this.#same("website", row.website ?? null, judgement.website ?? null);
    this.#same("proof", row.proof ?? null, judgement.proof ?? null);
    this.#same("uri", row.uri, judgement.uri);
    this.#same("signals", quoted(row.verdict.signals), quoted(judgement.verdict.signals));
    this.#same("notes", quoted(row.verdict.notes), quoted(judgement.verdict.notes));
    this.#same("label_uris", row.labelUris, judgement.labelUris);
    this.#same("classification", row.classification, inputs.classification);
    this.#checkVisibility(row, labeler, labeler.isUnlisted?.(inputs.records) ?? false);
    if (labeler.scope !== "stream" && !this.#isDue() && !this.#isHeld() && !this.#isSwitchedOff()) {
      this.#same(
        "pin",
        overrideFor(this.db, labeler, row.subject, Date.parse(receipt.decidedAt)),
        inputs.override,
      );
    }
    return true;
  }

  /** It follows the newest records at once, which no receipt may have judged yet. */
  #checkVisibility(row: Subject, labeler: Labeler, wasUnlisted: boolean): void {
    const records = recordsOfSubject(this.db, row.subject, labeler.collections);
    this.#same(
      "unlisted",
      [wasUnlisted, labeler.isUnlisted?.(records) ?? false].includes(row.unlisted),
      true,
    );
    this.#same("gone", row.isGone && recordIn(records, labeler.mainCollection) !== undefined, false);
  }

  #same(column: string, served: unknown, derived: unknown): void {
    if (served === derived || canonicalJson(served) === canonicalJson(derived)) return;
    const { subject, receipt } = this.standing;
    expect(
      false,
      `${subject} is served with another ${column} than ${
        receipt ? `receipt ${receipt.id}` : "its import"
      } gives`,
    );
  }

  #activeOn(uri: string): string[] {
    return newestLabels(this.db, this.ledger.did, uri).filter(({ neg }) => !neg).map(({ val }) => val);
  }

  #isHeld(): boolean {
    return readWithheld(this.db, this.standing) !== undefined;
  }

  #isDue(): boolean {
    const { labeler, subject } = this.standing;
    return this.db.get("SELECT 1 FROM due WHERE labeler = ? AND subject = ?", labeler, subject) !== undefined;
  }

  #isSwitchedOff(): boolean {
    return readMeta(this.db, "labelers")?.split(",").includes(this.standing.labeler) === false;
  }
}
