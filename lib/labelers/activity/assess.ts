/** The one view of an activity that the rubric and the findings read. */
import { readDate } from "@/lib/base/dates.ts";
import { sha256 } from "@/lib/base/hash.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { fold, singleLine } from "@/lib/base/text/clean.ts";
import { fairLength } from "@/lib/base/text/measure.ts";
import { detect, type Detection } from "@/lib/labelers/detect/detect.ts";
import { type Activity, readActivity } from "./record.ts";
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
  start: number | undefined;
  end: number | undefined;
}

export function assess(record: JsonObject): AssessedActivity {
  const activity = readActivity(record);
  const summary = assessText("prose", "shortDescription", activity.summary);
  const description = assessText("prose", "description", activity.description);
  return {
    activity,
    title: assessText("title", "title", activity.title),
    summary: {
      ...summary,
      ...measureRepetition(activity.summary, { distinctLines: 0.3, distinctWords: 0.2, sameLine: 3 }),
    },
    description: {
      ...description,
      ...measureRepetition(activity.description, { distinctLines: 0.4, distinctWords: 0.25, sameLine: 4 }),
    },
    descriptionIsSummary: isSameText(description.text, summary.text),
    start: readDate(activity.startDate),
    end: readDate(activity.endDate),
  };
}

export function isSameText(a: string, b: string): boolean {
  return a !== "" && a.toLowerCase() === b.toLowerCase();
}

/** A positive number, perhaps with a decimal comma or a per cent sign. */
export function isWeight(text: string): boolean {
  const weight = Number(text.replace(",", ".").replace(/%$/, ""));
  return Number.isFinite(weight) && weight > 0;
}

/** Editions of a real series have dates or measurements of their own, so those are part of the key. */
export function templateOf(record: JsonObject): string | null {
  const { title, summary, description, startDate, endDate } = readActivity(record);
  const body = fold(singleLine(`${summary} | ${description.slice(0, 2000)}`));
  const heading = fold(singleLine(title));
  const text = `${heading} | ${body}`;
  const masked = text.replace(/\p{N}+/gu, "#");
  if (masked === text) return null;
  const key = [masked, startDate.slice(0, 10), endDate.slice(0, 10), ...measurementsIn(body, heading)];
  return sha256(key.join("|")).slice(0, 32);
}

/** Numbers that count something. One alone may be the counter, and so is one that echoes the title. */
function measurementsIn(body: string, title: string): string[] {
  const counters = new Set(title.match(/(?<!\p{L})\p{L}+ \p{N}+/gu));
  const quantities = [...body.matchAll(/(?<![\p{L}\p{N}#])(?:\p{L}+ )?(\p{N}+)(?=%| \p{L})/gu)]
    .filter(([phrase]) => !counters.has(phrase))
    .map(([, number = ""]) => number);
  return new Set(quantities).size > 1 ? quantities : [];
}

function assessText(kind: "title" | "prose", field: string, written: string): AssessedText {
  const text = singleLine(written);
  const detection = detect(kind, field, text);
  return { ...detection, text, length: detection.signal || detection.isEmpty ? 0 : fairLength(text) };
}
