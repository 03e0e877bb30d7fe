/** A subject's standing decision and history, for its page and for the API. */
import { isoTime } from "@/lib/base/clock.ts";
import { hostOf } from "@/lib/base/hosts.ts";
import type { Rules } from "@/lib/config/settings.ts";
import type { Classification, Facts, Override, Proof } from "@/lib/labelers/contract/labeler.ts";
import { explain, type Explanation } from "@/lib/labelers/offline/summary.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { overrideFor } from "@/lib/store/decisions/overrides.ts";
import { readSubject, type Subject } from "@/lib/store/decisions/subjects.ts";
import { readWithheld, type Withheld } from "@/lib/store/decisions/withheld.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import { readSiteClaim } from "@/lib/store/facts/site_claims.ts";
import { type UrlCheck, urlChecksOf } from "@/lib/store/facts/url_checks.ts";
import { citesInactiveAuthor, mayShowInputs } from "@/lib/store/ledger/inputs.ts";
import { readShownBundle, receiptsOfSubject } from "@/lib/store/ledger/read.ts";
import type { Receipt } from "@/lib/store/ledger/receipt.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { locateNamed, notFound, publicSubject } from "./visibility.ts";

const LONGEST_HISTORY = 200;

export interface HistoryEntry extends Pick<Receipt, "decidedAt" | "cause" | "status" | "tier" | "labels"> {
  receiptId: number;
  score: number | null;
  /** Whether the asker may open its receipt. */
  canOpen: boolean;
}

export interface SubjectView {
  labeler: string;
  subject: string;
  handle: string | null;
  pdsHost: string | null;
  /** It asks to stay off lists, so its receipts are given only with `?subject=`. */
  unlisted: boolean;
  /** The published decision. Only an admin can be shown a subject without one. */
  current:
    | (Explanation & {
      uri: string;
      website: string | null;
      proof: Proof["method"] | null;
      /** The host, or the one page, that the proof covers. */
      provedSite: string | null;
      /** By criterion, what the standing decision looked at. Empty once its records are erased. */
      judgedValues: Record<string, string>;
      /** The pin that the standing decision followed. */
      pin: Override | null;
      /** The verdict is an older service's, and its records have not been seen. */
      imported: boolean;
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

/** What the standing decision was made from. The stored records may be newer, with their decision withheld. */
export function standingInputs(
  db: Database,
  { receiptId }: Subject,
  rules: Rules,
): { facts: Facts; rules: Rules; now: number } | undefined {
  const bundle = receiptId === null ? undefined : readShownBundle(db, receiptId);
  if (!bundle?.inputs) return undefined;
  return {
    facts: citesInactiveAuthor(db, bundle.receipt.id)
      ? { ...bundle.inputs, referencedTexts: {} }
      : bundle.inputs,
    rules: { ...rules, ...bundle.config },
    now: Date.parse(bundle.receipt.decidedAt),
  };
}

export function readSubjectView({ db, config }: Service, uri: string, isAdmin: boolean): SubjectView {
  const { labeler, subject } = locateNamed(db, uri);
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
    const override = overrideFor(db, labeler, subject, Date.now()) ?? null;
    const inputs = found && standingInputs(db, found, config);
    // A proof that has been lost is not shown, even while the gate holds the decision that says so.
    const proof = found?.proof && readSiteClaim(db, did)?.proved ? found.proof : null;
    return {
      ...key,
      handle,
      unlisted: found?.unlisted ?? false,
      pdsHost: (pdsUrl && hostOf(pdsUrl)) ?? null,
      current: found
        ? {
          ...explain({ labeler, subject, judgement: found }, config),
          uri: found.uri,
          website: found.website ?? null,
          proof,
          provedSite: proof && (inputs?.facts.proof?.site ?? null),
          judgedValues: (inputs && labeler.judgedValues?.(inputs.facts, inputs.rules, inputs.now)) ?? {},
          pin: inputs ? inputs.facts.override ?? null : override,
          imported: found.imported,
          labeledAt: isoTime(found.labeledAt),
          receiptId: found.receiptId,
          classification: found.classification ?? null,
        }
        : null,
      override,
      // The URLs are the newest record's, which is not public while its decision is withheld.
      urlChecks: labeler.urlsIn && (isAdmin || !withheld) ? urlChecksOf(db, subject) : [],
      history: receipts.map((receipt) => {
        const { id, decidedAt, cause, status, tier, verdict, labels } = receipt;
        // The subject is public and has been named, which leaves only this of `isPublicReceipt` to ask.
        const canOpen = isAdmin || mayShowInputs(db, id);
        return {
          receiptId: id,
          decidedAt,
          cause,
          status,
          tier,
          score: verdict?.score ?? null,
          labels,
          canOpen,
        };
      }),
      ...isAdmin && { withheld },
    };
  });
}
