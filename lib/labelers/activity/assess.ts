/** The one view of an activity that the rubric and the findings read. */
import { readDate } from "@/lib/base/dates.ts";
import { sha256 } from "@/lib/base/hash.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { fold, singleLine } from "@/lib/base/text/clean.ts";
import { fairLength, LONGEST_MEASURED } from "@/lib/base/text/measure.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { referenceIn } from "@/lib/labelers/contract/references.ts";
import { detect, type Detection } from "@/lib/labelers/detect/detect.ts";
import { type Activity, readActivity, readActivityText } from "./record.ts";
import { measureRepetition, type Repetition } from "./repetition.ts";

export interface AssessedText extends Detection {
  text: string;
  /** Zero for a text that is junk or says nothing. */
  length: number;
}

export interface AssessedActivity {
  activity: Activity;
  title: AssessedText;
  summary: AssessedText & Repetition;
  description: AssessedText & Repetition;
  descriptionIsSummary: boolean;
  /** It has no details, and no description of its own, not even one that is still to be fetched. */
  holdsNothingElse: boolean;
  start: number | undefined;
  end: number | undefined;
}

export function assess(record: JsonObject, rules: Rules): AssessedActivity {
  const activity = readActivity(record, rules);
  const { hasImage, hasWorkScope, hasLocations, hasRights, contributors } = activity;
  const [start, end] = [readDate(activity.startDate), readDate(activity.endDate)];
  const details =
    [hasImage, hasWorkScope, hasLocations, hasRights, contributors[0], (start ?? end) !== undefined]
      .filter(Boolean).length;
  const detections = detect(
    [
      { kind: "title", field: "title", text: activity.title },
      { kind: "prose", field: "shortDescription", text: activity.summary },
      { kind: "prose", field: "description", text: activity.description },
    ],
    details,
    rules,
  );
  const summary = assessText(activity.summary, detections[1]);
  const description = assessText(activity.description, detections[2]);
  const descriptionIsSummary = isSameText(description.text, summary.text);
  return {
    activity,
    title: assessText(activity.title, detections[0]),
    summary: {
      ...summary,
      ...measureRepetition(activity.summary, { distinctLines: 0.3, distinctWords: 0.2, sameLine: 3 }),
    },
    description: {
      ...description,
      ...measureRepetition(activity.description, { distinctLines: 0.4, distinctWords: 0.25, sameLine: 4 }),
    },
    descriptionIsSummary,
    holdsNothingElse: details === 0 && !referenceIn(record.description) &&
      (descriptionIsSummary || description.length === 0),
    start,
    end,
  };
}

export function isSameText(a: string, b: string): boolean {
  return a !== "" && a.length === b.length && a.toLowerCase() === b.toLowerCase();
}

/** A positive number, perhaps with a decimal comma or a per cent sign. */
export function isWeight(text: string): boolean {
  const weight = Number(text.replace(",", ".").replace(/%$/, ""));
  return Number.isFinite(weight) && weight > 0;
}

/** Editions of a real series have dates or measurements of their own, so those are part of the key. */
export function templateOf(record: JsonObject): string | null {
  const { title, summary, description, startDate, endDate } = readActivityText(record);
  const body = `${openingOf(summary, 1000)} | ${openingOf(description, 2000)}`;
  const heading = openingOf(title, 300);
  const text = `${heading} | ${body}`;
  const masked = text.replace(/\p{N}+/gu, "#");
  if (masked === text) return null;
  const key = [masked, startDate.slice(0, 10), endDate.slice(0, 10), ...measurementsIn(body, heading)];
  return sha256(key.join("|")).slice(0, 32);
}

/** Folding can make 18 characters of one, so the text is cut before and after its expansion. */
function openingOf(text: string, length: number): string {
  return fold(singleLine(text.slice(0, length)).normalize("NFKD").slice(0, length));
}

/** Numbers that count something. One alone may be the counter, and so is one that echoes the title. */
function measurementsIn(body: string, title: string): string[] {
  const counters = new Set(title.match(/(?<!\p{L})\p{L}+ \p{N}+/gu));
  const quantities = [...body.matchAll(/(?<![\p{L}\p{N}#])(?:\p{L}+ )?(\p{N}+)(?=%| \p{L})/gu)]
    .filter(([phrase]) => !counters.has(phrase))
    .map(([, number = ""]) => number);
  return new Set(quantities).size > 1 ? quantities : [];
}

function assessText(written: string, detection: Detection): AssessedText {
  const text = singleLine(written.slice(0, LONGEST_MEASURED));
  return { ...detection, text, length: detection.signal || detection.isEmpty ? 0 : fairLength(text) };
}
