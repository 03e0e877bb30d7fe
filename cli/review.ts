/** What the review commands share. They read their filters as the desk does. */
import { withDatabase } from "@/cli/io/commands_to_writer.ts";
import type { Output } from "@/cli/io/terminal.ts";
import { isoTime } from "@/lib/base/clock.ts";
import { HttpError, UserError } from "@/lib/base/errors.ts";
import { describePin } from "@/lib/engine/commands/pins.ts";
import { messagesOf } from "@/lib/labelers/contract/findings.ts";
import type { Verdict } from "@/lib/labelers/contract/labeler.ts";
import type { Paging } from "@/lib/store/decisions/paging.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { Dossier } from "@/lib/web/desk/dossier.ts";

export type Listing = Output & Paging;

export function readFiltered<T>(given: object, read: (db: Database, query: URLSearchParams) => T): T {
  const pairs = Object.entries(given).filter(([, value]) => value !== undefined);
  try {
    return withDatabase((db) => read(db, new URLSearchParams(pairs)));
  } catch (error) {
    throw error instanceof HttpError ? new UserError(error.message) : error;
  }
}

export function dossierRows(
  { name, subject, handle, published, withheld, pin, mark, receipts, actions }: Dossier,
): string[][] {
  return [
    ["Subject", `${name} (${subject}${handle ? `, @${handle}` : ""})`],
    ...verdictRows("Published", published?.verdict),
    ...pin ? [["Pinned", `${describePin(pin)}: ${pin.reason}`]] : [],
    ...mark ? [["Test mark", mark.reason || "on its account"]] : [],
    ...withheld ? verdictRows("Proposed", withheld.verdict) : [],
    ...[
      ...receipts.map(({ id, decidedAt, tier, status }) =>
        `${decidedAt} ${tier ?? "no label"}, ${status}, receipt ${id}`
      ),
      ...actions.map(({ takenAt, actor, action, detail }) =>
        `${isoTime(takenAt)} ${action} by ${actor} ${detail}`
      ),
    ].sort().reverse().map((line, index) => [index === 0 ? "History" : "", line]),
  ];
}

function verdictRows(title: string, verdict: Verdict | undefined): string[][] {
  if (!verdict) return [[title, "no label"]];
  return [
    [title, `${verdict.tier}, with ${verdict.score} points`],
    ...messagesOf(verdict.signals).map((message) => ["  Signal", message]),
    ...messagesOf(verdict.notes).map((message) => ["  Note", message]),
  ];
}
