/** Reads what a moderator typed, or names what is wrong with it. */
import { DAY, HOUR, isoTime, MINUTE, SECOND } from "@/lib/base/clock.ts";
import { readDate } from "@/lib/base/dates.ts";
import { HttpError } from "@/lib/base/errors.ts";
import { excerpt, singleLine } from "@/lib/base/text/clean.ts";
import type { ReadContext } from "@/lib/engine/context/context.ts";
import { ruleIdOf } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { readReference } from "@/lib/protocol/events/reference.ts";
import { didOfDeskHandle } from "@/lib/store/decisions/desk_handles.ts";
import { NO_LABEL, quarantineGroups, type WithheldFilter } from "@/lib/store/decisions/withheld.ts";
import { resolveReference } from "@/lib/store/facts/references.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export const MAX_TEXT_LENGTH = 2000;

const UNITS: [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(m|mins?|minutes?)$/, MINUTE],
  [/^(h|hrs?|hours?)$/, HOUR],
  [/^(d|days?)$/, DAY],
  [/^(w|wks?|weeks?)$/, 7 * DAY],
  [/^(mo|months?)$/, 30 * DAY],
  [/^(y|yrs?|years?)$/, 365 * DAY],
];
const LAST_DATE = Date.parse("9999-12-31");

/** A date, or a span such as `12h`, `7d` or `30 days`. */
export function readExpiry(text: string, now: number): string {
  const [, count, unit = ""] =
    /^(?:in )?(\d{1,6}(?:\.\d+)?) ?([a-z]+)$/.exec(singleLine(text).toLowerCase()) ?? [];
  const length = UNITS.find(([pattern]) => pattern.test(unit))?.[1];
  const time = length ? now + Math.round(Number(count) * length) : readDate(text.trim());
  if (time === undefined || time > LAST_DATE) {
    throw new HttpError(
      400,
      `The expiry "${
        excerpt(text, 40)
      }" is neither a date such as 2031-05-17 nor a span such as 12h or 30 days`,
    );
  }
  if (time <= now) throw new HttpError(400, `The expiry ${isoTime(time)} is not in the future`);
  return isoTime(time);
}

/** One line, which may be empty. */
export function readLine(text: string | undefined, name: string): string {
  return withinLimit(singleLine(text ?? ""), name);
}

/** Keeps its line breaks. */
export function readParagraphs(text: string | undefined, name: string): string {
  return withinLimit((text ?? "").split(/\r\n?|\n/).map(singleLine).join("\n").trim(), name);
}

function withinLimit(text: string, name: string): string {
  if (text.length > MAX_TEXT_LENGTH) {
    throw new HttpError(400, `The ${name} is longer than ${MAX_TEXT_LENGTH} characters`);
  }
  return text.toWellFormed();
}

/** The DID or record URI that a DID, handle, URI or profile link stands for. */
export function readUri(db: Database, given: string): string {
  const uri = resolveReference(db, given);
  if (uri) return uri;
  const shown = `"${excerpt(given)}"`;
  throw new HttpError(
    404,
    readReference(given)
      ? `No account that this labeler knows has the handle in ${shown}. Give its DID`
      : `${shown} is not a handle, a DID or a record URI`,
  );
}

/**
 * Puts the DID in place of a handle that only the desk has looked up. Nobody follows that handle's changes, so this is
 * for finding and undoing what was done under it, and never for acting anew.
 */
export function recall(db: Database, given: string): string {
  const reference = resolveReference(db, given) ? undefined : readReference(given);
  return (reference && !reference.path && didOfDeskHandle(db, reference.account)) || given;
}

export function readDid(db: Database, given: string): string {
  return splitUri(readUri(db, given)).did;
}

/** Case, and the choice of hyphen, underscore or space, make no difference. */
export function chooseName<Name extends string>(given: string, names: readonly Name[], what: string): Name {
  const found = names.find((name) => plain(name) === plain(given));
  if (found) return found;
  throw new HttpError(
    400,
    `The ${what} must be one of ${[...new Set(names)].join(", ")}, not "${excerpt(given, 40)}"`,
  );
}

function plain(name: string): string {
  return name.trim().toLowerCase().replace(/[\s_]+/g, "-");
}

/** A name that could match nothing is refused, since an empty result would look like an empty queue. */
export function readQuarantineFilter(
  { db, catalog }: Pick<ReadContext, "db" | "catalog">,
  { labeler, ruleId, reason, ids, upTo }: Omit<WithheldFilter, "state">,
): WithheldFilter {
  const held = labeler || ruleId || reason ? quarantineGroups(db) : [];
  const tiers = catalog.all.flatMap(({ tiers }) => tiers);
  const rules = [...tiers.map(ruleIdOf), NO_LABEL, ...held.map((group) => group.ruleId)];
  const reasons = ["emit-mode", "mass-change", ...tiers.map((tier) => `budget:${ruleIdOf(tier)}`)];
  // Lists show a rule by its label's value, where that is not its id.
  const tier = tiers.find(({ value }) => value === plain(ruleId ?? ""));
  return {
    state: "quarantine",
    ids,
    upTo,
    labeler: labeler === undefined ? undefined : chooseName(labeler, [
      ...catalog.all.map(({ name }) => name),
      ...held.map((group) => group.labeler),
    ], "labeler"),
    ruleId: ruleId === undefined ? undefined : tier ? ruleIdOf(tier) : chooseName(ruleId, rules, "rule"),
    reason: reason === undefined
      ? undefined
      : chooseName(reason, [...reasons, ...held.map((group) => group.reason)], "reason"),
  };
}
