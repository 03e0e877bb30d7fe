import { send, withDatabase } from "@/cli/io/commands_to_writer.ts";
import { type Output, report, table } from "@/cli/io/terminal.ts";
import { isoTime } from "@/lib/base/clock.ts";
import { UserError } from "@/lib/base/errors.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { messagesOf } from "@/lib/labelers/contract/findings.ts";
import { listOverrides } from "@/lib/store/decisions/overrides.ts";
import { listReports } from "@/lib/store/decisions/reports.ts";
import { countWithheld, listWithheld, withheldById } from "@/lib/store/decisions/withheld.ts";

type Listing = Output & { limit: number };

export function listQuarantine(options: Listing): void {
  const filter = { state: "quarantine" } as const;
  const result = withDatabase((db) => ({
    quarantined: listWithheld(db, filter, options.limit),
    total: countWithheld(db, filter),
  }));
  report(options, result, [
    ...table(
      result.quarantined.map((
        e,
      ) => [e.id, `${e.publishedTier ?? "none"} → ${e.tier}`, e.reason, e.subject, excerpt(e.name, 40)]),
    ),
    `In quarantine: ${result.total}`,
  ]);
}

export function showQuarantined(id: number, options: Output): void {
  const entry = withDatabase((db) => withheldById(db, id));
  if (!entry) {
    throw new UserError(`Nothing is withheld under ${id}. It may have been replaced by a newer verdict`);
  }
  const { verdict } = entry;
  report(
    options,
    entry,
    table([
      ["Subject", `${entry.name} (${entry.subject})`],
      ["Change", `${entry.publishedTier ?? "none"} → ${entry.tier}, with ${verdict.score} points`],
      [
        "Withheld",
        `${entry.state} (${entry.reason}) since ${isoTime(entry.createdAt)}, receipt ${entry.receiptId}`,
      ],
      ...messagesOf(verdict.signals).map((message) => ["Signal", message]),
      ...messagesOf(verdict.notes).map((message) => ["Note", message]),
    ]),
  );
}

export async function review(
  type: "release" | "reject",
  ids: string[],
  options: Output & { all?: boolean; labeler?: string; rule?: string },
): Promise<void> {
  if (ids.length > 0 === Boolean(options.all) || ids.some((id) => !/^\d+$/.test(id))) {
    throw new UserError("Give either ids from the list, or --all");
  }
  const result = await send({
    type,
    ids: options.all ? undefined : ids.map(Number),
    labeler: options.labeler,
    ruleId: options.rule,
  });
  report(options, result, [
    type === "release" ? `Released: ${result.released}` : `Rejected: ${result.rejected}`,
  ]);
}

export async function pin(
  subject: string,
  tier: string,
  options: Output & { reason: string; expires?: string },
): Promise<void> {
  const result = await send({ type: "pin", subject, tier, reason: options.reason, expires: options.expires });
  report(options, result, [
    `${subject} is pinned to ${tier}${result.expiresAt ? ` until ${result.expiresAt}` : ""}`,
  ]);
}

export async function lift(subject: string, options: Output): Promise<void> {
  const result = await send({ type: "lift", subject });
  report(options, result, [`The pin is lifted. ${subject} is ${result.tier ?? "unlabelled"}`]);
}

export function listPins(options: Listing): void {
  const overrides = withDatabase((db) => listOverrides(db, Date.now(), options.limit));
  const rows = overrides.map((
    { subject, tier, expiresAt, reason },
  ) => [subject, tier, expiresAt ?? "no expiry", reason]);
  report(options, { overrides }, rows.length > 0 ? table(rows) : ["Nothing is pinned"]);
}

export function listAppeals(options: Listing & { all?: boolean }): void {
  const reports = withDatabase((db) => listReports(db, { all: options.all ?? false, limit: options.limit }));
  const lines = reports.flatMap(({ id, reasonType, subject, reportedBy, reason, resolution }) => [
    `${id}  ${reasonType.split("#reason")[1]} on ${subject} from ${reportedBy}`,
    `  ${reason || "(no text)"}`,
    ...resolution === null ? [] : [`  Resolved: ${resolution}`],
  ]);
  report(options, { reports }, lines.length > 0 ? lines : ["There are no open reports"]);
}

export async function resolve(id: number, resolution: string, options: Output): Promise<void> {
  report(options, await send({ type: "resolve", id, resolution }), [`Report ${id} is resolved`]);
}
