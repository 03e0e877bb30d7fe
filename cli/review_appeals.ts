import { send, withDatabase } from "@/cli/io/commands_to_writer.ts";
import { type Output, report, table } from "@/cli/io/terminal.ts";
import { isoTime } from "@/lib/base/clock.ts";
import { UserError } from "@/lib/base/errors.ts";
import { likelyGrant } from "@/lib/engine/commands/likely_grant.ts";
import { pinRefusal } from "@/lib/engine/commands/pins.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { readDeskStatus } from "@/lib/service/desk/status.ts";
import { countActions, listActions } from "@/lib/store/decisions/actions.ts";
import { listMutes } from "@/lib/store/decisions/mutes.ts";
import type { Backlog } from "@/lib/store/decisions/paging.ts";
import { listReports, readReport, type Report, reportBacklog } from "@/lib/store/decisions/reports.ts";
import { readDossier, readNamed } from "@/lib/web/desk/dossier.ts";
import { actionFilter, reportFilter } from "@/lib/web/desk/filters.ts";
import { waited } from "@/lib/web/desk/wording.ts";
import { dossierRows, type Listing, readFiltered } from "./review.ts";

export function listAppeals(options: Listing): void {
  readFiltered(options, (db, query) => {
    const filter = reportFilter(db, query);
    const result = { reports: listReports(db, filter, options), ...reportBacklog(db, filter) };
    const lines = result.reports.flatMap((item) => linesOf(item, readNamed(db, item.about).name));
    const none = `There are no ${filter.state === "all" ? "" : `${filter.state} `}reports`;
    report(options, result, result.total > 0 ? [...lines, `In all: ${result.total}`] : [none]);
  });
}

function linesOf(item: Report, name: string): string[] {
  const {
    id,
    kind,
    reasonType,
    subject,
    reportedBy,
    reason,
    createdAt,
    outcome,
    resolvedBy,
    reply,
    resolution,
  } = item;
  return [
    `${id}  ${reasonType.split("#reason")[1]} on ${
      name === subject ? subject : `${name} (${subject})`
    } from ${kind === "appeal" ? "its owner" : reportedBy}, ${waited(createdAt)} ago`,
    `  ${reason || "(no text)"}`,
    ...outcome ? [`  Resolved: ${outcome}${resolvedBy ? ` by ${resolvedBy}` : ""}. ${resolution}`] : [],
    ...reply ? [`  Reply: ${reply}`] : [],
  ];
}

export function showAppeal(id: number, options: Output): void {
  withDatabase((db, settings) => {
    const item = readReport(db, id);
    if (!item) throw new UserError(`There is no report ${id}`);
    const dossier = readDossier(db, item.about);
    const { labeler, published, withheld } = dossier;
    const refusal = pinRefusal({ db, labelers: CATALOG.enabled(settings) }, labeler, item.about);
    const suggestedTier = !item.outcome && labeler && !refusal
      ? likelyGrant(db, settings, labeler, item)
      : null;
    report(options, {
      ...item,
      published: published?.verdict ?? null,
      proposed: withheld?.verdict ?? null,
      suggestedTier,
    }, [
      ...linesOf(item, dossier.name),
      ...table([...dossierRows(dossier), ...suggestedTier ? [["Grant pins", suggestedTier]] : []]),
    ]);
  });
}

export async function grant(
  id: number,
  tier: string | undefined,
  options: Output & { reply?: string; reason?: string; expires?: string },
): Promise<void> {
  const { reply, reason, expires } = options;
  const result = await send({ type: "grant", id, tier, reply, reason, expires });
  report(options, result, [`Report ${id} is granted. ${result.subject} is pinned to ${result.grantedTier}`]);
}

export async function close(
  type: "decline" | "resolve",
  id: number,
  resolution: string,
  options: Output & { reply?: string },
): Promise<void> {
  report(options, await send({ type, id, resolution, reply: options.reply }), [`Report ${id} is ${type}d`]);
}

export async function mute(type: "mute" | "unmute", account: string, options: Output): Promise<void> {
  report(options, await send({ type, account }), [`${account} is ${type}d`]);
}

export function listMuted(options: Listing): void {
  const mutes = withDatabase((db) => listMutes(db, options));
  const rows = mutes.map(({ did, createdAt }) => [did, isoTime(createdAt)]);
  report(options, { mutes }, rows.length > 0 ? table(rows) : ["Nobody is muted"]);
}

export function showLog(options: Listing): void {
  const result = readFiltered(options, (db, query) => {
    const filter = actionFilter(db, query);
    return { actions: listActions(db, filter, options), total: countActions(db, filter) };
  });
  const rows = result.actions.map(({ takenAt, actor, action, count, subjects, detail, words }) => [
    isoTime(takenAt),
    actor,
    action,
    count === 1 ? subjects.join() : `${count} subjects`,
    [detail, words].filter(Boolean).join(": "),
  ]);
  report(options, result, [...table(rows), `Actions: ${result.total}`]);
}

export function showStatus(options: Output): void {
  const status = withDatabase(readDeskStatus);
  const row = (name: string, { total, oldestAt }: Backlog): (string | number)[] => [
    name,
    total,
    oldestAt === null ? "" : `the oldest has waited ${waited(oldestAt)}`,
  ];
  report(
    options,
    status,
    table([
      row("Open appeals", status.appeals),
      row("Open reports", status.reports),
      row("In quarantine", status.quarantine),
      ["Pins", status.pins],
      ["Test accounts", status.testMarks],
    ]),
  );
}

export async function testWebhook(options: Output): Promise<void> {
  report(options, await send({ type: "test-webhook" }), [
    "The service sends a test message with its next batch",
  ]);
}
