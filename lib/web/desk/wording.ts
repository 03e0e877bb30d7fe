/** How the desk puts stored codes into words. */
import { DAY, HOUR, MINUTE } from "@/lib/base/clock.ts";
import { deskHandle } from "@/lib/store/decisions/desk_handles.ts";
import type { Backlog } from "@/lib/store/decisions/paging.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { nameOf } from "@/lib/web/access/accounts.ts";
import { TOKEN_ACTOR } from "@/lib/web/access/sessions.ts";
import { formatCount, plural } from "@/lib/web/pages/format.ts";

/** How long something has waited. Unlike a date, it shows neglect at a glance. */
export function waited(since: number): string {
  const age = Date.now() - since;
  if (age < MINUTE) return "under a minute";
  const [length, unit] = age < HOUR ? [MINUTE, "minute"] : age < 2 * DAY ? [HOUR, "hour"] : [DAY, "day"];
  return plural(Math.floor(age / length), unit);
}

export function actorName(db: Database, actor: string): string {
  if (actor.startsWith("did:")) return nameOf({ did: actor, handle: deskHandle(db, actor) });
  return actor === TOKEN_ACTOR ? "the token holder" : actor.replace(/^cli:(.*)/, "$1 (command line)");
}

export function holdReason(reason: string): string {
  if (reason.startsWith("budget:")) return `Over the budget for ${reason.slice("budget:".length)}`;
  return { "mass-change": "Part of a mass change", "emit-mode": "Held by the emit mode" }[reason] ?? reason;
}

/** What an action came to, from the query that its form was sent on to. */
export function doneMessage(query: URLSearchParams): string | undefined {
  const number = (key: string): number => Number(/^\d{1,9}$/.exec(query.get(key) ?? "")?.[0] ?? 0);
  const also = (key: string, text: string): string =>
    number(key) > 0 ? ` ${formatCount(number(key))} ${text}` : "";
  const changes = `${plural(number("count"), "change")}.${also("gone", "had left quarantine already.")}`;
  const accounts = plural(number("count"), "account");
  const judged = `${plural(number("subjects"), "label")} will follow.${
    also("pinned", "with a pin stayed as it was.")
  }`;
  return new Map([
    ["grant", "Granted. The tier is pinned, and the answer is recorded."],
    ["decline", "Declined. The label stays as it is."],
    ["resolve", "The report is resolved."],
    ["release", `Released ${changes}`],
    ["reject", `Rejected ${changes}`],
    ["pin", "The tier is pinned."],
    ["lift", "The pin is lifted."],
    ["mark", `Marked ${accounts} as a test. ${judged}`],
    ["unmark", `Lifted the test mark on ${accounts}. ${judged}`],
    ["mute", "The reporter is muted. Its reports are kept under Muted."],
    ["unmute", "The reporter is no longer muted."],
    ["test-webhook", "A test message is on its way."],
  ]).get(query.get("done") ?? "");
}

export function backlogText({ total, oldestAt }: Backlog, noun: string): string {
  const age = oldestAt === null
    ? ""
    : `${total === 1 ? " It" : " The oldest"} has waited ${waited(oldestAt)}.`;
  return `${plural(total, noun)}.${age}`;
}
