/** What operators and reporters can ask of the writer. The CLI, the admin API and the pages all send these. */
import { DAY, HOUR, isoTime, MINUTE, SECOND } from "@/lib/base/clock.ts";
import { readDate } from "@/lib/base/dates.ts";
import { describeError, HttpError } from "@/lib/base/errors.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { singleLine } from "@/lib/base/text/clean.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { judgeDue } from "@/lib/engine/decide/judge_due.ts";
import { pacingDelay } from "@/lib/engine/decide/pacing.ts";
import { WaveForecast } from "@/lib/engine/decide/waves.ts";
import { markAll } from "@/lib/engine/facts/marking.ts";
import { type Labeler, subjectOf } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { forgetChangesUpTo } from "@/lib/store/decisions/limits.ts";
import { readOverride, removeOverride, storeOverride } from "@/lib/store/decisions/overrides.ts";
import { storeRejection } from "@/lib/store/decisions/rejections.ts";
import { countReportsSince, resolveReport, spendToken, storeReport } from "@/lib/store/decisions/reports.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { moveWithheld, readWithheld, withheldById } from "@/lib/store/decisions/withheld.ts";
import type { Cause, SubjectKey } from "@/lib/store/facts/due.ts";

const MAX_REASON_LENGTH = 2000;
const REPORTS_PER_HOUR = 10;
/** Up to this many subjects are judged before the answer is given. More go through the queue. */
const JUDGED_AT_ONCE = 250;

export type Command =
  & {
    /** The service token that authorized it, which works once. */
    token?: { id: string; expiresAt: number };
  }
  & (
    | { type: "pin"; subject: string; tier: string; reason: string; expires?: string }
    /** With `ifTier`, a pin of another tier, or none, is left alone. */
    | { type: "lift"; subject: string; ifTier?: string[] }
    /** Without `ids`, everything in quarantine that matches. */
    | { type: "release" | "reject"; ids?: number[]; labeler?: string; ruleId?: string }
    | { type: "rescore"; configHash: string }
    | { type: "report"; reportedBy: string; subject: string; reasonType: string; reason: string }
    | { type: "plugin"; name: string; input: JsonObject }
    | { type: "resolve"; id: number; resolution: string }
  );

export type Answer = { result: JsonObject } | { status: number; error: string; code?: string };

/** A refused command changes nothing. */
export function execute(context: EngineContext, command: Command): Answer {
  const { db, clock } = context;
  try {
    return db.transaction(() => {
      if (command.token && !spendToken(db, command.token, clock.wall())) {
        throw new HttpError(401, "The token was used before", "BadJwt");
      }
      return { result: resultOf(context, command) };
    });
  } catch (error) {
    if (error instanceof HttpError) return { status: error.status, error: error.message, code: error.code };
    if (db.isStorageError(error)) throw error;
    context.pluginWriter?.forgetUncommitted();
    return { status: 500, error: describeError(error) };
  }
}

function resultOf(context: EngineContext, command: Command): JsonObject {
  const { db, clock } = context;
  switch (command.type) {
    case "pin":
      return pin(context, command);
    case "lift":
      return lift(context, command);
    case "release":
    case "reject":
      return review(context, command);
    case "rescore":
      if (command.configHash !== context.configHash) {
        throw new HttpError(
          409,
          "The running service has other rule settings. Restart it with these, which rescores by itself",
        );
      }
      return {
        queued: context.labelers.reduce((sum, labeler) => sum + markAll(context, labeler, "rules"), 0),
      };
    case "report":
      if (countReportsSince(db, command.reportedBy, clock.wall() - HOUR) >= REPORTS_PER_HOUR) {
        throw new HttpError(
          429,
          `An account may send ${REPORTS_PER_HOUR} reports an hour`,
          "RateLimitExceeded",
        );
      }
      return {
        id: storeReport(db, { ...command, createdAt: clock.wall() }),
        createdAt: isoTime(clock.wall()),
      };
    case "plugin": {
      const run = context.plugin.commands[command.name];
      if (!run) throw new HttpError(404, `There is no command ${command.name}`);
      return run(db, command.input, clock.wall());
    }
    case "resolve":
      if (!resolveReport(db, command.id, singleLine(command.resolution), clock.wall())) {
        throw new HttpError(404, `There is no open report ${command.id}`);
      }
      return { resolved: command.id };
    default:
      throw new HttpError(400, "The command is not one that this release knows");
  }
}

function pin(context: EngineContext, command: Command & { type: "pin" }): JsonObject {
  const { db, clock } = context;
  const { labeler, key } = findSubject(context, command.subject);
  const published = readSubject(db, key);
  if (published?.imported || !(published ?? readWithheld(db, key))) {
    throw new HttpError(404, `No record of ${command.subject} has been judged, so there is nothing to pin`);
  }
  const { tier } = command;
  const tiers = labeler.tiers.map(({ value }) => value);
  if (!tiers.includes(tier)) throw new HttpError(400, `The tier must be one of ${tiers.join(", ")}`);
  const reason = singleLine(command.reason).toWellFormed();
  if (!reason || reason.length > MAX_REASON_LENGTH) {
    throw new HttpError(400, `Give a reason of up to ${MAX_REASON_LENGTH} characters`);
  }
  const expiresAt = command.expires ? readExpiry(command.expires, clock.wall()) : null;
  storeOverride(db, key.subject, { tier, reason, expiresAt });
  return { ...rejudge(context, key), reason, expiresAt };
}

function lift(context: EngineContext, { subject, ifTier }: Command & { type: "lift" }): JsonObject {
  const { db, clock } = context;
  const { key } = findSubject(context, subject);
  const pinned = readOverride(db, key.subject, clock.wall())?.tier;
  if (!ifTier && !pinned) throw new HttpError(404, `${subject} has no override`);
  if (pinned && (!ifTier || ifTier.includes(pinned))) removeOverride(db, key.subject);
  else if (ifTier?.includes(readSubject(db, key)?.verdict.tier ?? "")) {
    throw new HttpError(
      400,
      "That label follows from the rules, and a subject always has a tier. Create another tier to pin it",
    );
  }
  return rejudge(context, key);
}

function review(
  context: EngineContext,
  { type, ids, labeler, ruleId }: Command & { type: "release" | "reject" },
): JsonObject {
  const { db } = context;
  const gone = ids?.filter((id) => withheldById(db, id)?.state !== "quarantine") ?? [];
  if (gone.length > 0) {
    throw new HttpError(404, `Not in quarantine, or replaced by a newer verdict: ${gone.join(", ")}`);
  }
  const state = type === "release" ? "released" : "rejected";
  const moved = moveWithheld(db, { state: "quarantine", ids, labeler, ruleId }, state);
  for (const entry of type === "reject" ? moved : []) storeRejection(db, entry);
  // The operator has seen this wave, so it no longer counts against the next change.
  for (
    const name of new Set(
      moved.filter(({ reason }) => reason === "mass-change").map(({ labeler }) => labeler),
    )
  ) {
    forgetChangesUpTo(db, name, Number.MAX_SAFE_INTEGER);
  }
  judgeSoon(context, moved, "release");
  return { [state]: moved.length };
}

function findSubject(
  { labelers, catalog }: EngineContext,
  uri: string,
): { labeler: Labeler; key: SubjectKey } {
  const labeler = catalog.ofUri(uri);
  if (!labeler || !labelers.includes(labeler)) throw new HttpError(404, `No enabled labeler judges ${uri}`);
  return { labeler, key: { labeler: labeler.name, subject: subjectOf(labeler, splitUri(uri)) } };
}

function rejudge(context: EngineContext, key: SubjectKey): JsonObject {
  judgeSoon(context, [key], "override");
  const after = readSubject(context.db, key);
  return { subject: key.subject, tier: after?.verdict.tier ?? null, receiptId: after?.receiptId ?? null };
}

function judgeSoon(context: EngineContext, keys: SubjectKey[], cause: Cause): void {
  const waves = new WaveForecast(context);
  for (const [index, { labeler, subject }] of keys.entries()) {
    if (index < JUDGED_AT_ONCE && pacingDelay(context) === 0) {
      judgeDue(context, { labeler, subject, cause }, { mayWait: false, waves });
    } else context.due.mark({ labeler, subject, cause });
  }
}

/** A date, or a span such as `90m`, `12h` or `7d`. */
function readExpiry(text: string, now: number): string {
  const [, count, unit = ""] = /^(\d{1,6}(?:\.\d+)?)([smhd])$/.exec(text) ?? [];
  const time = count
    ? now + Number(count) * ({ s: SECOND, m: MINUTE, h: HOUR }[unit] ?? DAY)
    : readDate(text);
  if (time === undefined || time <= now) {
    throw new HttpError(400, "The expiry must be a future ISO 8601 date, or a span such as 12h or 7d");
  }
  return isoTime(time);
}
