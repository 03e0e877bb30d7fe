import type { Rules } from "@/lib/config/settings.ts";
import { distinct, finding, MAX_FINDINGS } from "@/lib/labelers/contract/findings.ts";
import type { Facts, Finding } from "@/lib/labelers/contract/labeler.ts";
import { outsideSignals } from "@/lib/labelers/detect/outside_signals.ts";
import { type AssessedActivity, isSameText, isWeight } from "./assess.ts";

/** Fewer records than this that differ only by a counter are taken for numbered editions. */
export const FLOOD_SIZE = 10;

export function activitySignals(
  assessed: AssessedActivity,
  facts: Facts,
  rules: Rules,
): Finding[] {
  const { title, summary, description } = assessed;
  return distinct([
    title.signal,
    summary.signal,
    description.signal,
    assessed.holdsNothingElse ? titleAsSummary(assessed) : undefined,
    (facts.lookalikes ?? 0) >= FLOOD_SIZE ? finding("template-flood", "title", title.text) : undefined,
    ...outsideSignals(facts, rules),
  ]);
}

export function activityNotes(assessed: AssessedActivity): Finding[] {
  const { activity, title, summary, description, start, end } = assessed;
  const { startDate, endDate } = activity;
  return distinct([
    ...activity.notes,
    title.note,
    summary.note,
    description.note,
    assessed.holdsNothingElse ? undefined : titleAsSummary(assessed),
    summary.flags > 0 ? finding("repetition", "shortDescription", summary.text) : undefined,
    description.flags > 0 ? finding("repetition", "description", description.text) : undefined,
    assessed.descriptionIsSummary ? finding("duplicate-fields", "description", description.text) : undefined,
    ...activity.contributors.filter(({ weight }) => weight && !isWeight(weight)).slice(0, MAX_FINDINGS)
      .map(({ weight }) => finding("invalid-weight", "contributors", weight)),
    startDate && start === undefined ? finding("invalid-date", "startDate", startDate) : undefined,
    endDate && end === undefined ? finding("invalid-date", "endDate", endDate) : undefined,
    (end ?? Infinity) < (start ?? -Infinity) ? finding("reversed-dates", "endDate", endDate) : undefined,
  ]);
}

function titleAsSummary({ title, summary }: AssessedActivity): Finding | undefined {
  return isSameText(title.text, summary.text) && Math.max(title.length, [...title.text].length) < 50
    ? finding("title-is-summary", "title", title.text)
    : undefined;
}
