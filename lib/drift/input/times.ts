/** Reads a time as people's tools save it. One without a zone is UTC, whatever this machine's zone. */
import { DAY, MINUTE, SECOND } from "@/lib/base/clock.ts";

export type DateOrder = "dmy" | "mdy";
export type TimeReading = { time: number } | { problem: string; needsOrder?: true };

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const CLOCK =
  /(?:^|[\sT,_])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\b\.?)?\s*(?:Z\b|UTC|GMT)?\s*(?:([+-])(\d\d):?(\d\d)?)?/i;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);
const [EARLIEST, LATEST] = [Date.UTC(1990, 0), Date.UTC(2100, 0)];

export function readTime(value: unknown, order?: DateOrder): TimeReading {
  const text = `${value ?? ""}`.normalize("NFKC").trim().slice(0, 80);
  if (text === "") return { problem: "The time is missing" };
  if (/^\d[.,]\d{1,7}e\+?\d+$/i.test(text)) {
    return {
      problem: `A spreadsheet has rounded the time to "${text}". Save that column as text or as dates`,
    };
  }
  const time = /^\d+(?:[.,]\d+)?$/.test(text) && !/^(?:19|20)\d{6}$/.test(text)
    ? fromNumber(Number(text.replace(",", ".")))
    : fromText(text, order);
  if (time === "ambiguous") {
    return {
      problem: `"${text}" may have the day or the month first. Write it as 2026-03-01`,
      needsOrder: true,
    };
  }
  return time >= EARLIEST && time < LATEST
    ? { time: Math.round(time) }
    : { problem: `"${text}" is not a time. Write it as 2026-03-01T09:30:00Z, or as seconds since 1970` };
}

/** Days as a spreadsheet counts them, or seconds, milliseconds, microseconds or nanoseconds since 1970. */
function fromNumber(value: number): number {
  if (value < 1e5) return SPREADSHEET_EPOCH + Math.round(value * DAY / SECOND) * SECOND;
  return value < 1e11 ? value * SECOND : value < 1e14 ? value : value < 1e17 ? value / 1e3 : value / 1e6;
}

function fromText(text: string, order: DateOrder | undefined): number | "ambiguous" {
  const [
    clock = "",
    hours = 0,
    minutes = 0,
    seconds = 0,
    fraction = 0,
    half,
    sign,
    zoneHours = 0,
    zoneMinutes = 0,
  ] = CLOCK.exec(text) ?? [];
  const date = dateOf(
    (clock ? text.replace(clock, " ") : text).replace(/[\s,]+$/, "").trim().toLowerCase(),
    order,
  );
  if (date === "ambiguous") return date;
  const [year = NaN, month = NaN, day = NaN] = date;
  const hour = half ? Number(hours) % 12 + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const midnight = new Date(Date.UTC(year < 100 ? year + 2000 : year, month - 1, day));
  if (midnight.getUTCMonth() !== month - 1 || hour > 24 || Number(minutes) > 59 || Number(seconds) > 60) {
    return NaN;
  }
  const offset = (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return midnight.getTime() + (60 * hour + Number(minutes) - offset) * MINUTE +
    Number(`${seconds}.${fraction}`) * SECOND;
}

/** The year, month and day. */
function dateOf(text: string, order: DateOrder | undefined): number[] | "ambiguous" {
  const yearFirst = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return yearFirst.slice(1).map(Number);
  const yearLast = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/.exec(text);
  if (yearLast) {
    const [first = 0, , second = 0, year = 0] = yearLast.slice(1).map(Number);
    const isPlain = first > 12 || first === second || yearLast[2] === ".";
    const known = order ?? (second > 12 ? "mdy" : isPlain ? "dmy" : undefined);
    return known === undefined
      ? "ambiguous"
      : known === "dmy"
      ? [year, second, first]
      : [year, first, second];
  }
  // "Wed Oct 10 2018", "10 October 2018" and "10-Oct-18". Any other word may be a zone, which is not guessed.
  const words =
    text.replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b|\bat\b/g, "").match(
      /[a-z]+|\d+/g,
    ) ?? [];
  const month = MONTHS.findIndex((name) => words.some((word) => word.startsWith(name))) + 1;
  const [one = NaN, other = NaN] = words.map(Number).filter(Number.isInteger);
  return words.length !== 3 || month === 0 ? [] : one > 31 ? [one, month, other] : [other, month, one];
}
