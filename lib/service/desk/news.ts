/** Writes the webhook's next message from what the database holds now. */
import { excerpt, singleLine } from "@/lib/base/text/clean.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { configuredSite, type Settings } from "@/lib/config/settings.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { type Announced, countTestsAsked } from "@/lib/store/decisions/announced.ts";
import { lastReportId, listReports, REPORT_KINDS, reportBacklog } from "@/lib/store/decisions/reports.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { lastArrival, NO_LABEL, quarantineGroups } from "@/lib/store/decisions/withheld.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const NAMES_SHOWN = 5;
const GROUPS_SHOWN = 4;
const LONGEST_NAME = 50;
const LONGEST_PROBLEM = 160;
/** Discord refuses more. */
const LONGEST_MESSAGE = 2000;

export const PROBLEM = "Problem - ";

export interface News {
  lines: string[];
  /** What has been told once the lines are delivered. */
  then: Announced;
}

export function readNews(db: Database, settings: Settings, told: Announced): News {
  const site = configuredSite(settings);
  const link = (page: string): string => site ? ` ${site}/admin/${page}` : "";
  return db.snapshot(() => {
    const test = countTestsAsked(db);
    const lines = [
      ...REPORT_KINDS.flatMap((kind) => {
        const filter = { state: "open", kind, afterId: told.reportId } as const;
        const { total } = reportBacklog(db, filter);
        if (total === 0) return [];
        const names = listReports(db, filter, { limit: NAMES_SHOWN }).flatMap(({ about }) =>
          listedName(db, about) ?? []
        );
        const on = names.length === 0
          ? ""
          : `, on ${[...new Set(names)].join(", ")}${names.length < total ? " and more" : ""}`;
        return `${total} new ${kind}${total === 1 ? "" : "s"}${on}.${link("appeals")}`;
      }),
      ...heldLine(db, told.arrival).map((line) => line + link("quarantine")),
      // A problem's advice is often cut off, and the page has all of it.
      ...told.untold.map((line) =>
        inert(line, LONGEST_PROBLEM) + (line.startsWith(PROBLEM) ? link("operations") : "")
      ),
      ...test > told.test ? ["This is the test message that a moderator asked for."] : [],
    ];
    return {
      lines,
      then: { ...told, reportId: lastReportId(db), arrival: lastArrival(db), untold: [], test },
    };
  });
}

/** A held record's name is not public yet, so only counts are told. */
function heldLine(db: Database, after: number): string[] {
  const groups = quarantineGroups(db, after);
  const total = groups.reduce((sum, { count }) => sum + count, 0);
  const parts = groups.slice(0, GROUPS_SHOWN).map(({ labeler, ruleId, reason, count }) =>
    inert(`${count} ${labeler} to ${ruleId === NO_LABEL ? "no label" : ruleId} (${reason.split(":")[0]})`, 80)
  );
  const more = groups.length > GROUPS_SHOWN ? " and more" : "";
  return total === 0
    ? []
    : [`${total} ${total === 1 ? "change is" : "changes are"} held: ${parts.join(", ")}${more}.`];
}

/** A chat is outside our reach when a record is deleted, so it gets no name that the public lists do not show. */
function listedName(db: Database, subject: string): string | undefined {
  const found = readSubject(db, { labeler: CATALOG.ofUri(subject)?.name ?? "", subject });
  const name = found && !found.hidden && !found.unlisted && inert(found.name, LONGEST_NAME);
  return name ? `“${name}”` : undefined;
}

/**
 * Keeps letters, digits and harmless punctuation. Without `@`, `<`, `[`, `:`, `.`, `/` or any sign of emphasis, a text
 * can be no mention, link, emoji or markup in either chat.
 */
export function inert(text: string, length: number): string {
  return excerpt(singleLine(text.slice(0, 4 * length).replace(/[^\p{L}\p{M}\p{N} ,'’()%-]/gu, " ")), length);
}

/** Slack reads `text` and Discord `content`, and each ignores the other's keys. */
export function webhookBody({ LABELER_NAME }: Settings, lines: string[]): JsonObject {
  const text = [`From ${inert(LABELER_NAME, LONGEST_NAME)}:`, ...lines].join("\n");
  const cut = text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE - 1)}…`.toWellFormed() : text;
  return { text: cut, content: cut, mrkdwn: false, unfurl_links: false, allowed_mentions: { parse: [] } };
}
