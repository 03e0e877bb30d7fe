/** Turns the results of look-ups into facts, and marks the subjects whose verdict they can change. */
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { alone, eachAlone, setAsideFault } from "@/lib/engine/context/isolation.ts";
import type { ClassifierResult } from "@/lib/protocol/lookups/classifier.ts";
import type { UrlResult } from "@/lib/protocol/lookups/url_check.ts";
import { type FoundIdentity, storePdsResult } from "@/lib/store/facts/accounts.ts";
import { storeClassifierResult, waitingSubjects } from "@/lib/store/facts/classifications.ts";
import { storeUrlResult, usersOfUrl } from "@/lib/store/facts/url_checks.ts";
import { confirmStatus } from "./apply_account.ts";
import { markAccount } from "./marking.ts";

export function applyPdsResult(context: EngineContext, result: FoundIdentity): void {
  if ("error" in result && result.isTombstoned) confirmStatus(context, result.did, "deleted");
  if (storePdsResult(context.db, result, context.clock.wall())) markAccount(context, result.did, "pds");
}

export function applyUrlResult({ db, due, config, clock, catalog }: EngineContext, result: UrlResult): void {
  const change = storeUrlResult(db, result, config, clock.wall());
  if (!change || (change.before === "failed") === (change.after === "failed")) return;
  const cause = change.before === "ok" ? "url-lost" : "url";
  for (const subject of usersOfUrl(db, result.url)) {
    const labeler = catalog.ofUri(subject);
    if (labeler) due.mark({ labeler: labeler.name, subject, cause });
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
  eachAlone(context, results, (result) => apply(context, result), (result, reason) => {
    setAsideFault(context, "Storing a look-up", {
      did: "did" in result ? String(result.did) : null,
      payload: "",
    }, reason);
    alone(context, () => apply(context, asFailure(result, reason)), () => {});
  });
}
