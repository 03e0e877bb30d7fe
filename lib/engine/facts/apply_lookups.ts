/** Turns the results of look-ups into facts, and marks the subjects whose verdict they can change. */
import { type PdsResult, storePdsResult } from "@/lib/store/facts/accounts.ts";
import {
  type ClassifierResult,
  storeClassifierResult,
  waitingSubjects,
} from "@/lib/store/facts/classifications.ts";
import { storeUrlResult, type UrlResult, usersOfUrl } from "@/lib/store/facts/url_checks.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { markAccount } from "./marking.ts";

export function applyPdsResult(context: EngineContext, result: PdsResult): void {
  if (storePdsResult(context.db, result, context.clock.wall())) markAccount(context, result.did, "pds");
}

export function applyUrlResult({ db, due, config, clock }: EngineContext, result: UrlResult): void {
  const change = storeUrlResult(db, result, config, clock.wall());
  if (!change || (change.before === "failed") === (change.after === "failed")) return;
  const cause = change.before === "ok" ? "url-lost" : "url";
  for (const did of usersOfUrl(db, result.url)) due.mark({ labeler: "org", subject: did, cause });
}

export function applyClassifierResult({ db, due, clock }: EngineContext, result: ClassifierResult): void {
  storeClassifierResult(db, result, clock.wall());
  if ("label" in result) {
    for (const key of waitingSubjects(db, result.textHash)) due.mark({ ...key, cause: "classifier" });
  }
}
