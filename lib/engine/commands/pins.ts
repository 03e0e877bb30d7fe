import { HttpError } from "@/lib/base/errors.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { type Labeler, type Override, subjectOf } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { overrideFor, readOverride, removeOverride, storeOverride } from "@/lib/store/decisions/overrides.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { NO_LABEL, readWithheld } from "@/lib/store/decisions/withheld.ts";
import type { SubjectKey } from "@/lib/store/facts/due.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { CommandOf } from "./command.ts";
import { chooseName, MAX_TEXT_LENGTH, readExpiry, readLine, readUri } from "./inputs.ts";
import { judgeSoon } from "./judge_soon.ts";
import { logAction } from "./log.ts";

export interface Found {
  labeler: Labeler;
  key: SubjectKey;
}

/** Most posts have no label, so a post can be pinned to none. Any other subject always has a tier. */
export function pinnableTiers({ tiers, scope }: Labeler): string[] {
  return [...scope === "stream" ? [NO_LABEL] : [], ...tiers.map(({ value }) => value)];
}

export function pin(context: EngineContext, command: CommandOf<"pin">): JsonObject {
  const found = findSubject(context, command.subject);
  const pinned = storePin(context, found, command);
  const { reason, expiresAt } = pinned;
  logAction(context, command, { subjects: [found.key.subject], detail: describePin(pinned), words: reason });
  return { ...rejudge(context, found.key), reason, expiresAt };
}

export function storePin(
  { db, clock }: EngineContext,
  { labeler, key }: Found,
  given: { tier: string; reason: string; expires?: string },
): Override {
  if (!isJudged(db, key)) throw new HttpError(404, nothingToPin(key.subject));
  const tier = chooseName(given.tier, pinnableTiers(labeler), "tier");
  const reason = readLine(given.reason, "reason");
  if (!reason) throw new HttpError(400, `Give a reason of up to ${MAX_TEXT_LENGTH} characters`);
  const pinned = { tier, reason, expiresAt: given.expires ? readExpiry(given.expires, clock.wall()) : null };
  storeOverride(db, key.subject, pinned);
  return pinned;
}

function isJudged(db: Database, key: SubjectKey): boolean {
  const published = readSubject(db, key);
  return published ? !published.imported : readWithheld(db, key) !== undefined;
}

function nothingToPin(subject: string): string {
  return `No record of ${subject} has been judged, so there is nothing to pin`;
}

export function switchedOff(labeler: string): string {
  return `The ${labeler} labeler is not in LABELERS, so its labels stay as they are`;
}

/** The refusal that a pin or a grant would get, so that a page need not offer one. */
export function pinRefusal(
  { db, labelers }: Pick<EngineContext, "db" | "labelers">,
  labeler: Labeler | undefined,
  subject: string,
): string | undefined {
  if (!labeler) return nothingToPin(subject);
  if (!labelers.includes(labeler)) return switchedOff(labeler.name);
  return isJudged(db, { labeler: labeler.name, subject }) ? undefined : nothingToPin(subject);
}

export function describePin({ tier, expiresAt }: Override): string {
  return `to ${tier === NO_LABEL ? "no label" : tier}${expiresAt ? ` until ${expiresAt.slice(0, 10)}` : ""}`;
}

export function lift(context: EngineContext, command: CommandOf<"lift">): JsonObject {
  const { db, clock } = context;
  const { ifTier } = command;
  const { labeler, key } = findSubject(context, command.subject);
  const pinned = readOverride(db, key.subject, clock.wall())?.tier;
  const marked = pinned ? undefined : overrideFor(db, labeler, key.subject, clock.wall())?.tier;
  if (marked && (!ifTier || ifTier.includes(marked))) {
    throw new HttpError(409, "It has no pin of its own. Its account is marked as a test: lift that mark");
  }
  if (!ifTier && !pinned) throw new HttpError(404, `${command.subject} has no override`);
  if (pinned && (!ifTier || ifTier.includes(pinned))) {
    removeOverride(db, key.subject);
    logAction(context, command, { subjects: [key.subject] });
  } else if (ifTier?.includes(readSubject(db, key)?.verdict.tier ?? "")) {
    throw new HttpError(
      400,
      "That label follows from the rules, and a subject always has a tier. Create another tier to pin it",
    );
  }
  return rejudge(context, key);
}

export function findSubject({ db, labelers, catalog }: EngineContext, given: string): Found {
  const uri = readUri(db, given);
  const labeler = catalog.ofUri(uri);
  if (!labeler || !labelers.includes(labeler)) {
    const cause = labeler ? `. ${switchedOff(labeler.name)}` : "";
    throw new HttpError(404, `No enabled labeler judges ${uri}${cause}`);
  }
  return { labeler, key: { labeler: labeler.name, subject: subjectOf(labeler, splitUri(uri)) } };
}

export function rejudge(context: EngineContext, key: SubjectKey): JsonObject {
  judgeSoon(context, [key], "override");
  const after = readSubject(context.db, key);
  return { subject: key.subject, tier: after?.verdict.tier ?? null, receiptId: after?.receiptId ?? null };
}
