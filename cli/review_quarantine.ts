import { send, withDatabase } from "@/cli/io/commands_to_writer.ts";
import { type Output, report, table } from "@/cli/io/terminal.ts";
import { isoTime } from "@/lib/base/clock.ts";
import { UserError } from "@/lib/base/errors.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { lastArrival, listWithheld, withheldBacklog, withheldById } from "@/lib/store/decisions/withheld.ts";
import { readDossier } from "@/lib/web/desk/dossier.ts";
import { quarantineFilter } from "@/lib/web/desk/filters.ts";
import { dossierRows, type Listing, readFiltered } from "./review.ts";

interface Filters {
  labeler?: string;
  rule?: string;
  heldBy?: string;
}

function filtersOf(
  { labeler, rule, heldBy }: Filters,
): { labeler?: string; ruleId?: string; reason?: string } {
  return { labeler, ruleId: rule, reason: heldBy };
}

export function listQuarantine(options: Listing & Filters): void {
  const result = readFiltered(filtersOf(options), (db, query) => {
    const upTo = lastArrival(db);
    const filter = { ...quarantineFilter(db, query), upTo };
    return {
      quarantined: listWithheld(db, filter, options.limit, options.offset),
      ...withheldBacklog(db, filter),
      upTo,
    };
  });
  const rows = result.quarantined.map(({ id, publishedTier, tier, reason, subject, name }) => [
    id,
    `${publishedTier ?? "none"} → ${tier}`,
    reason,
    subject,
    excerpt(name, 40),
  ]);
  report(options, result, [
    ...table(rows),
    `In quarantine: ${result.total}`,
    ...result.total > 0
      ? [`For these and no later ones, give the same filters and --all --up-to ${result.upTo}`]
      : [],
  ]);
}

export function showQuarantined(id: number, options: Output): void {
  withDatabase((db) => {
    const entry = withheldById(db, id);
    if (!entry) {
      throw new UserError(`Nothing is withheld under ${id}. It may have been replaced by a newer verdict`);
    }
    report(
      options,
      entry,
      table([
        ["Change", `${entry.publishedTier ?? "none"} → ${entry.tier}`],
        [
          "Withheld",
          `${entry.state} (${entry.reason}) since ${isoTime(entry.createdAt)}, receipt ${entry.receiptId}`,
        ],
        ...dossierRows(readDossier(db, entry.subject)),
      ]),
    );
  });
}

export async function review(
  type: "release" | "reject",
  ids: string[],
  options: Output & Filters & { all?: boolean; upTo?: number },
): Promise<void> {
  const filters = filtersOf(options);
  // A filter alone says as plainly as --all what is meant.
  const isAll = options.all || (ids.length === 0 && Object.values(filters).some(Boolean));
  if (ids.length > 0 === Boolean(isAll) || ids.some((id) => !/^\d+$/.test(id))) {
    throw new UserError("Give either ids from the list, or --all");
  }
  const result = await send({
    type,
    ids: isAll ? undefined : ids.map(Number),
    upTo: options.upTo,
    ...filters,
  });
  const count = result.released ?? result.rejected;
  report(options, result, [
    `${type === "release" ? "Released" : "Rejected"}: ${count}`,
    ...count === 0 ? ["Nothing in quarantine matches"] : [],
  ]);
}
