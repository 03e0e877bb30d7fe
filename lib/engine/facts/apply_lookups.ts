/** Turns the results of look-ups into facts, and marks the subjects whose verdict they can change. */
import { backoff } from "@/lib/base/clock.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { alone, setAsideFault } from "@/lib/engine/context/isolation.ts";
import { textOfDocument } from "@/lib/labelers/contract/references.ts";
import type { ClassifierResult } from "@/lib/protocol/lookups/classifier.ts";
import type { HandleResult } from "@/lib/protocol/lookups/handle.ts";
import type { RecordResult } from "@/lib/protocol/lookups/repo.ts";
import type { SiteResult } from "@/lib/protocol/lookups/site_proof.ts";
import type { UrlResult } from "@/lib/protocol/lookups/url_check.ts";
import { type FoundIdentity, storePdsResult } from "@/lib/store/facts/accounts.ts";
import { type Check, recheckSite, storeCheckAnswer, storeCheckFailure } from "@/lib/store/facts/checks.ts";
import { storeClassifierResult, waitingSubjects } from "@/lib/store/facts/classifications.ts";
import { didOfHandle, storeHandleResult } from "@/lib/store/facts/handles.ts";
import { storeUrlResult, usersOfUrl } from "@/lib/store/facts/url_checks.ts";
import { confirmStatus } from "./apply_account.ts";
import { markAccount } from "./marking.ts";
import { markIfHandleProves } from "./outside.ts";
import { isKnownDeleted, purgeReferencedText } from "./privacy.ts";

export function applyPdsResult(context: EngineContext, result: FoundIdentity): void {
  if ("error" in result && result.isTombstoned) confirmStatus(context, result.did, "deleted");
  const { mayChangeVerdict, lostHandle } = storePdsResult(context.db, result, context.clock.wall());
  if (lostHandle) markIfHandleProves(context, result.did, [lostHandle]);
  if (mayChangeVerdict) markAccount(context, result.did, "pds", { keepsWindow: true });
}

export function applyUrlResult({ db, due, config, clock, catalog }: EngineContext, result: UrlResult): void {
  const change = storeUrlResult(db, result, config, clock.wall());
  if (result.outcome === "ok") recheckSite(db, result.url);
  if (!change || (change.before === "failed") === (change.after === "failed")) return;
  const cause = change.before === "ok" ? "url-lost" : "url";
  for (const subject of usersOfUrl(db, result.url)) {
    const labeler = catalog.ofUri(subject);
    if (labeler) due.mark({ labeler: labeler.name, subject, cause });
  }
}

export function applyHandleResult(context: EngineContext, result: HandleResult & { did: string }): void {
  const { db, clock } = context;
  const before = didOfHandle(db, result.handle);
  storeHandleResult(db, result.did, result, clock.wall());
  const after = didOfHandle(db, result.handle);
  for (const did of before === after ? [] : [before, after]) {
    if (did) markIfHandleProves(context, did, [result.handle]);
  }
}

export type CheckOutcome = Check & (RecordResult | SiteResult);

export function applyCheckResult(context: EngineContext, result: CheckOutcome): void {
  const { db, due, config, clock, catalog } = context;
  const now = clock.wall();
  if ("error" in result) {
    return storeCheckFailure(
      db,
      result,
      (failures) => now + backoff(failures, config.URL_CHECK_RETRY_BASE_MS, config.URL_CHECK_FAILED_TTL_MS),
    );
  }
  const answer = "method" in result
    ? result.method ?? false
    : result.value !== null && (result.kind !== "text" || textOfDocument(result.value));
  if (result.kind === "text" && (answer === false || isKnownDeleted(db, result.target))) {
    return purgeReferencedText(context, result.target);
  }
  // A proof is checked again with its URL.
  const wait = answer === false
    ? config.URL_CHECK_FAILED_TTL_MS
    : result.kind === "site"
    ? null
    : config.URL_CHECK_OK_TTL_MS;
  // Until it has an answer, a record counts as there and a site as silent.
  const assumed = { record: true, site: false, text: null }[result.kind];
  for (
    const { subject, before } of storeCheckAnswer(
      db,
      result,
      answer,
      wait && Math.min(now + wait, Number.MAX_SAFE_INTEGER),
    )
  ) {
    const labeler = catalog.ofUri(subject)?.name;
    if (labeler && (before ?? assumed) !== answer) {
      due.mark({ labeler, subject, cause: result.kind === "site" ? "proof" : "reference" });
    }
  }
}

export function applyClassifierResult({ db, due, clock }: EngineContext, result: ClassifierResult): void {
  storeClassifierResult(db, result, clock.wall());
  if ("label" in result) {
    for (const key of waitingSubjects(db, result.textHash)) due.mark({ ...key, cause: "classifier" });
  }
}

/** A result that cannot be stored is set aside, and stored as a failed look-up so that it is asked for again later. */
export function applyLookups<Result extends object>(
  context: EngineContext,
  results: readonly Result[],
  apply: (context: EngineContext, result: Result) => void,
  asFailure: (result: Result, reason: string) => Result,
): void {
  for (const result of results) {
    alone(context, () => apply(context, result), (reason) => {
      setAsideFault(context, "Storing a look-up", {
        did: "did" in result ? String(result.did) : null,
        payload: "",
      }, reason);
      alone(context, () => apply(context, asFailure(result, reason)), () => {});
    });
  }
}
