/** What may be told about a subject and its receipts, and to whom. */
import { isoTime } from "@/lib/base/clock.ts";
import { HttpError } from "@/lib/base/errors.ts";
import { hostOf } from "@/lib/base/hosts.ts";
import {
  type Classification,
  type Labeler,
  type Override,
  subjectOf,
} from "@/lib/labelers/contract/labeler.ts";
import { explain, type Explanation } from "@/lib/labelers/offline/summary.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { readOverride } from "@/lib/store/decisions/overrides.ts";
import { readSubject, type Subject } from "@/lib/store/decisions/subjects.ts";
import { readWithheld, type Withheld } from "@/lib/store/decisions/withheld.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import { type UrlCheck, urlChecksOf } from "@/lib/store/facts/url_checks.ts";
import { areInputsWithdrawn } from "@/lib/store/ledger/ledger.ts";
import { readBundle, type ReceiptBundle, receiptsOfSubject } from "@/lib/store/ledger/read.ts";
import type { Receipt } from "@/lib/store/ledger/receipt.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const LONGEST_HISTORY = 200;

export interface HistoryEntry extends Pick<Receipt, "decidedAt" | "cause" | "status" | "tier" | "labels"> {
  receiptId: number;
  score: number | null;
}

export interface SubjectView {
  labeler: string;
  subject: string;
  handle: string | null;
  pdsHost: string | null;
  /** The published decision. Only an admin can be shown a subject without one. */
  current:
    | (Explanation & {
      uri: string;
      labeledAt: string;
      receiptId: number | null;
      classification: Classification | null;
    })
    | null;
  override: Override | null;
  urlChecks: UrlCheck[];
  history: HistoryEntry[];
  withheld?: Withheld;
}

/** The same answer for hidden and unknown, so that it gives nothing away. */
export function notFound(what: string): HttpError {
  return new HttpError(404, `There is no published ${what}`);
}

export function locate(given: string): { labeler: Labeler; subject: string; uri: string } {
  // Some proxies merge the two slashes of an unescaped "at://".
  const uri = given.replace(/^at:\/(?!\/)/, "at://");
  const labeler = CATALOG.ofUri(uri);
  if (!labeler) throw notFound("decision on that subject");
  return { labeler, subject: subjectOf(labeler, splitUri(uri)), uri };
}

export function publicSubject(db: Database, labeler: Labeler, subject: string): Subject | undefined {
  const found = readSubject(db, { labeler: labeler.name, subject });
  return found?.hidden ? undefined : found;
}

export function readSubjectView({ db, config }: Service, uri: string, isAdmin: boolean): SubjectView {
  const { labeler, subject } = locate(uri);
  return db.snapshot(() => {
    const key = { labeler: labeler.name, subject };
    const found = isAdmin ? readSubject(db, key) : publicSubject(db, labeler, subject);
    const receipts = receiptsOfSubject(db, subject, LONGEST_HISTORY).filter(({ status }) =>
      isAdmin || status === "published"
    );
    if (!found && !(isAdmin && receipts.length > 0)) throw notFound("decision on that subject");
    const { did } = splitUri(subject);
    const { handle, pdsUrl } = readAccount(db, did);
    const withheld = readWithheld(db, key);
    return {
      ...key,
      handle,
      pdsHost: (pdsUrl && hostOf(pdsUrl)) ?? null,
      current: found
        ? {
          ...explain({ labeler, subject, judgement: found }, config),
          uri: found.uri,
          labeledAt: isoTime(found.labeledAt),
          receiptId: found.receiptId,
          classification: found.classification ?? null,
        }
        : null,
      override: readOverride(db, subject, Date.now()) ?? null,
      // The URLs are the newest record's, which is not public while its decision is withheld.
      urlChecks: labeler.urlsIn && (isAdmin || !withheld) ? urlChecksOf(db, subject) : [],
      history: receipts.map(({ id, decidedAt, cause, status, tier, verdict, labels }) => (
        { receiptId: id, decidedAt, cause, status, tier, score: verdict?.score ?? null, labels }
      )),
      ...isAdmin && { withheld },
    };
  });
}

export function readVisibleBundle(db: Database, id: string, isAdmin: boolean): ReceiptBundle {
  const bundle = /^\d{1,15}$/.test(id) ? db.snapshot(() => readBundle(db, Number(id))) : undefined;
  if (!bundle || !(isAdmin || isPublic(db, bundle))) throw notFound("receipt with that id");
  return bundle;
}

function isPublic(db: Database, { receipt }: ReceiptBundle): boolean {
  const labeler = CATALOG.ofUri(receipt.subject);
  return receipt.status === "published" && labeler !== undefined &&
    publicSubject(db, labeler, receipt.subject) !== undefined &&
    !areInputsWithdrawn(db, receipt.id);
}
