import { hasSeveralWords } from "@/lib/base/text/measure.ts";
import type { ScoredCriterion } from "@/lib/labelers/contract/rubric.ts";
import { type AssessedActivity, type AssessedText, isWeight } from "./assess.ts";

/** Five points for each threshold that the length reaches. */
function steps(length: number, thresholds: number[]): number {
  return 5 * thresholds.filter((threshold) => length >= threshold).length;
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function withLength({ text, length }: AssessedText): string {
  return text && `${length > 1000 ? "More than 1,000 characters" : counted(length, "character")}: ${text}`;
}

export const ACTIVITY_RUBRIC: readonly ScoredCriterion<AssessedActivity>[] = [
  {
    key: "titleQuality",
    title: "Title",
    points: 15,
    earnedWhen: "5 for any title, 10 above 10 characters, 15 for several words above 30 characters.",
    advice: "Write a title of more than 30 characters that says what was done, and where.",
    shown: ({ title }) => withLength(title),
    check: ({ title }) => steps(title.length, hasSeveralWords(title.text) ? [1, 11, 31] : [1, 11]),
  },
  {
    key: "shortDescQuality",
    title: "Summary",
    points: 15,
    earnedWhen: "5 above 10 characters, 10 from 50, 15 above 150.",
    advice: "Write a summary of more than 150 characters.",
    shown: ({ summary }) => withLength(summary),
    check: ({ summary }) => steps(summary.length, [11, 50, 151]),
  },
  {
    key: "descriptionQuality",
    title: "Description",
    points: 20,
    earnedWhen: "5 for any description, 10 from 100 characters, 15 from 500, 20 above 1,000.",
    advice: "Describe the work in more detail. More than 1,000 characters earns all the points.",
    shown: ({ description }) => withLength(description),
    check: ({ description }) => steps(description.length, [1, 100, 500, 1001]),
  },
  {
    key: "hasImage",
    title: "Image",
    points: 10,
    earnedWhen: "An image is uploaded, or linked at a public address.",
    advice: "Add an image.",
    shown: ({ activity }) => activity.hasImage ? "A picture" : "",
    check: ({ activity }) => activity.hasImage,
  },
  {
    key: "hasWorkScope",
    title: "Work scope",
    points: 10,
    earnedWhen: "A work scope is given.",
    advice: "Add a work scope.",
    shown: ({ activity }) => activity.hasWorkScope ? "Given" : "",
    check: ({ activity }) => activity.hasWorkScope,
  },
  {
    key: "contributorQuality",
    title: "Contributors",
    points: 15,
    earnedWhen:
      "5 for any, 10 if one has a numeric weight, 12 if two have, 15 if a role is described as well.",
    advice: "List at least two contributors with numeric weights, and describe a role.",
    shown: ({ activity: { contributors } }) =>
      contributors.length === 0
        ? ""
        : `${counted(contributors.length, "contributor")}, ${
          contributors.filter(({ weight }) => isWeight(weight)).length
        } with a weight, ${contributors.filter(({ hasDetails }) => hasDetails).length} with a role`,
    check({ activity: { contributors } }): number {
      const weighted = contributors.filter(({ weight }) => isWeight(weight)).length;
      if (weighted >= 2) return contributors.some(({ hasDetails }) => hasDetails) ? 15 : 12;
      return weighted === 1 ? 10 : contributors.length > 0 ? 5 : 0;
    },
  },
  {
    key: "hasLocations",
    title: "Locations",
    points: 5,
    earnedWhen: "At least one location is given, and has not been found missing.",
    advice: "Add a location.",
    referenceField: "location",
    shown: ({ activity }) => activity.hasLocations ? "Given" : "",
    check: ({ activity }) => activity.hasLocations,
  },
  {
    key: "hasDateRange",
    title: "Date range",
    points: 5,
    earnedWhen: "2 for one date, 5 for a start and an end that is not before it.",
    advice: "Give a start date, and an end date that is not before it.",
    shown: ({ activity: { startDate, endDate } }) =>
      [startDate && `from ${startDate.slice(0, 10)}`, endDate && `to ${endDate.slice(0, 10)}`].join(" ")
        .trim(),
    check: ({ start, end }) =>
      start !== undefined && end !== undefined ? start <= end : (start ?? end) === undefined ? 0 : 2,
  },
  {
    key: "hasRights",
    title: "Rights",
    points: 5,
    earnedWhen: "Usage rights are given.",
    advice: "Add usage rights.",
    shown: ({ activity }) => activity.hasRights ? "Given" : "",
    check: ({ activity }) => activity.hasRights,
  },
  {
    key: "repetitionFlags",
    title: "Repetition",
    points: -15,
    earnedWhen: "−5 for each way in which the summary or description repeats itself, down to −15.",
    advice: "Remove repeated lines and phrases.",
    shown: ({ summary, description }) =>
      [summary.flags > 0 && "The summary", description.flags > 0 && "The description"].filter(Boolean).map((
        name,
      ) => `${name} repeats itself.`).join(" "),
    check: ({ summary, description }) => 0 - 5 * Math.min(3, summary.flags + description.flags),
  },
  {
    key: "duplicateFields",
    title: "Duplicate fields",
    points: -20,
    earnedWhen: "−20 when the description is the same as the summary.",
    advice: "Write a description that goes beyond the summary.",
    shown: ({ descriptionIsSummary }) =>
      descriptionIsSummary ? "The description is the same as the summary." : "",
    check: ({ descriptionIsSummary }) => descriptionIsSummary,
  },
];
