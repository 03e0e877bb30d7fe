import { HOUR, isoTime } from "@/lib/base/clock.ts";
import { HttpError } from "@/lib/base/errors.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { removeMute, storeMute } from "@/lib/store/decisions/mutes.ts";
import {
  countReportsSince,
  hasUnansweredAppeal,
  readReport,
  type Report,
  resolveReport,
  storeReport,
} from "@/lib/store/decisions/reports.ts";
import type { CommandOf } from "./command.ts";
import { readDid, readLine, readParagraphs, readUri, recall } from "./inputs.ts";
import { likelyGrant } from "./likely_grant.ts";
import { actorOf, logAction, tieWordsTo } from "./log.ts";
import { describePin, findSubject, rejudge, storePin } from "./pins.ts";

const REPORTS_PER_HOUR = 10;

/** A pin's public reason, where the moderator gives none. */
export const GRANT_REASONS: Record<Report["kind"], string> = {
  appeal: "Granted on appeal",
  report: "Set after a report",
};

export function takeReport(context: EngineContext, command: CommandOf<"report">): JsonObject {
  const { db, clock, catalog } = context;
  const { reportedBy, subject, reasonType } = command;
  const uri = splitUri(subject).did.startsWith("did:") ? subject : readUri(db, subject);
  // A profile that no labeler reads, such as Bluesky's, stands for its account.
  const about = catalog.locate(uri)?.subject ?? splitUri(uri).did;
  if (reasonType.endsWith("#reasonAppeal") && hasUnansweredAppeal(db, { about, reportedBy })) {
    throw new HttpError(403, "Your earlier appeal on this label is still open", "AlreadyAppealed");
  }
  const createdAt = clock.wall();
  if (countReportsSince(db, reportedBy, createdAt - HOUR) >= REPORTS_PER_HOUR) {
    throw new HttpError(429, `An account may send ${REPORTS_PER_HOUR} reports an hour`, "RateLimitExceeded");
  }
  const id = storeReport(db, { ...command, about, createdAt });
  tieWordsTo(context, [reportedBy, about]);
  return { id, createdAt: isoTime(createdAt) };
}

/** Pins and resolves, or does neither. */
export function grant(context: EngineContext, command: CommandOf<"grant">): JsonObject {
  const { db, rules } = context;
  const report = openReport(context, command.id);
  const found = findSubject(context, report.about);
  const pinned = storePin(context, found, {
    tier: command.tier || likelyGrant(db, rules, found.labeler, report),
    reason: command.reason?.trim() || GRANT_REASONS[report.kind],
    expires: command.expires,
  });
  answer(context, command, { report, grantedTier: pinned.tier, detail: `, pinned ${describePin(pinned)}` });
  return {
    resolved: report.id,
    outcome: "granted",
    grantedTier: pinned.tier,
    ...rejudge(context, found.key),
    expiresAt: pinned.expiresAt,
  };
}

export function close(context: EngineContext, command: CommandOf<"decline" | "resolve">): JsonObject {
  const report = openReport(context, command.id);
  answer(context, command, { report, resolution: readLine(command.resolution, "note") });
  return { resolved: report.id, outcome: OUTCOMES[command.type] };
}

const OUTCOMES = { grant: "granted", decline: "declined", resolve: "closed" } as const;

function answer(
  context: EngineContext,
  command: CommandOf<keyof typeof OUTCOMES>,
  given: { report: Report; grantedTier?: string; resolution?: string; detail?: string },
): void {
  const { report: { id, kind, about, reportedBy }, grantedTier = null, resolution = "", detail = "" } = given;
  const reply = readParagraphs(command.reply, "reply");
  resolveReport(context.db, id, {
    resolvedAt: context.clock.wall(),
    resolvedBy: actorOf(command),
    outcome: OUTCOMES[command.type],
    grantedTier,
    reply,
    resolution,
  });
  // The reply stays with the report alone, where it goes with either account.
  logAction(context, command, { subjects: [about], detail: `${kind} ${id}${detail}` });
  tieWordsTo(context, [reportedBy, about]);
}

function openReport({ db }: EngineContext, id: number): Report {
  const report = readReport(db, id);
  if (report?.resolvedAt === null) return report;
  throw new HttpError(404, `There is no open report ${id}${report ? `. It has been ${report.outcome}` : ""}`);
}

export function mute(context: EngineContext, command: CommandOf<"mute" | "unmute">): JsonObject {
  const { db, clock } = context;
  const muted = command.type === "mute";
  const did = readDid(db, muted ? command.account : recall(db, command.account));
  if (muted) storeMute(db, { did, createdAt: clock.wall() });
  else if (!removeMute(db, did)) throw new HttpError(404, `${did} is not muted`);
  logAction(context, command, { subjects: [did] });
  return { did, muted };
}
