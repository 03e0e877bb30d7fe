import { send, withDatabase } from "@/cli/io/commands_to_writer.ts";
import { type Output, report, table } from "@/cli/io/terminal.ts";
import { isoTime } from "@/lib/base/clock.ts";
import { countOverrides, listOverrides } from "@/lib/store/decisions/overrides.ts";
import { countTestMarks, listTestMarks } from "@/lib/store/decisions/test_marks.ts";
import { pinFilter } from "@/lib/web/desk/filters.ts";
import { type Listing, readFiltered } from "./review.ts";

export async function pin(
  subject: string,
  tier: string,
  options: Output & { reason: string; expires?: string },
): Promise<void> {
  const result = await send({ type: "pin", subject, tier, reason: options.reason, expires: options.expires });
  report(options, result, [
    `${subject} is pinned to ${result.tier}${result.expiresAt ? ` until ${result.expiresAt}` : ""}`,
  ]);
}

export async function lift(subject: string, options: Output): Promise<void> {
  const result = await send({ type: "lift", subject });
  report(options, result, [`The pin is lifted. ${subject} is ${result.tier ?? "unlabelled"}`]);
}

export function listPins(options: Listing): void {
  const result = readFiltered(options, (db, query) => {
    const [filter, now] = [pinFilter(db, query), Date.now()];
    return {
      overrides: listOverrides(db, now, { ...options, ...filter }),
      total: countOverrides(db, now, filter),
    };
  });
  const rows = result.overrides.map((
    { subject, tier, expiresAt, reason },
  ) => [subject, tier, expiresAt ?? "no expiry", reason]);
  report(
    options,
    result,
    result.total > 0 ? [...table(rows), `Pinned: ${result.total}`] : ["Nothing is pinned"],
  );
}

export async function mark(
  type: "mark" | "unmark",
  accounts: string[],
  options: Output & { reason?: string },
): Promise<void> {
  const result = await send({ type, accounts, reason: options.reason });
  report(options, result, [
    `Accounts ${type}ed: ${result.marked ?? result.unmarked}`,
    `Their subjects that are judged again: ${result.subjects}`,
    ...result.pinned ? [`Their subjects that keep a pin of their own: ${result.pinned}`] : [],
  ]);
}

export function listMarks(options: Listing): void {
  const result = withDatabase((db) => ({ marks: listTestMarks(db, options), total: countTestMarks(db) }));
  const rows = result.marks.map(({ did, createdAt, reason }) => [did, isoTime(createdAt), reason]);
  report(options, result, [...table(rows), `Marked as tests: ${result.total}`]);
}
