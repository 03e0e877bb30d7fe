/** What an admin can ask the writer to do with watches. */
import { z } from "zod";
import { HttpError } from "@/lib/base/errors.ts";
import { excerpt, singleLine } from "@/lib/base/text/clean.ts";
import { readClaim } from "@/lib/drift/claims/claim.ts";
import type { WatchInput } from "@/lib/drift/input/fact_checks.ts";
import { readTime } from "@/lib/drift/input/times.ts";
import { countWatches, type NewWatch } from "@/lib/drift/store/watches.ts";
import type { Plugin } from "@/lib/engine/context/plugin.ts";
import { watchListOf } from "./watch_list.ts";

/** The writer does nothing else while it matches these. */
export const WATCHES_PER_COMMAND = 200;
const MOST_WATCHES = 50_000;
const LONGEST_CLAIM = 1000;

const optional = z.string().optional();
export const WatchFields = z.object({
  text: z.string(),
  url: optional,
  publisher: optional,
  rating: optional,
  checkedAt: optional,
}) satisfies z.ZodType<WatchInput>;

export const WATCH_COMMANDS = {
  watch(db, { claims }, now): { ids: number[]; added: number } {
    const { data } = z.array(WatchFields).min(1).max(WATCHES_PER_COMMAND).safeParse(claims);
    if (!data) {
      throw new HttpError(400, `Give from 1 to ${WATCHES_PER_COMMAND} claims at a time, each with a text`);
    }
    const watches = data.map((input) => {
      const watch = readWatchInput(input);
      if (typeof watch === "string") throw new HttpError(400, watch);
      return watch;
    });
    if (countWatches(db) + watches.length > MOST_WATCHES) {
      throw new HttpError(400, `No more than ${MOST_WATCHES} claims can be watched. Remove some first`);
    }
    return watchListOf(db).add(watches, now);
  },
  unwatch(db, { id }): { removed: number } {
    if (typeof id !== "number" || !watchListOf(db).remove(id)) {
      throw new HttpError(404, `There is no watch ${id}`);
    }
    return { removed: id };
  },
} satisfies Plugin["commands"];

/** The watch as it is stored, or what is wrong with it. */
export function readWatchInput({ text, url, publisher, rating, checkedAt }: WatchInput): NewWatch | string {
  const name = `"${excerpt(singleLine(text.slice(0, 200)), 50)}"`;
  if (text.length > LONGEST_CLAIM) {
    return `${name} is longer than ${LONGEST_CLAIM} characters. Give the claim alone`;
  }
  if (!readClaim(text)) return `${name} is too slight to be a claim. Give it as a sentence`;
  if (url && (url.length > 2000 || !/^https?:$/.test(URL.parse(url)?.protocol ?? ""))) {
    return `The fact-check of ${name} needs an address that starts with https:// or http://`;
  }
  const date = checkedAt ? readTime(checkedAt) : { time: null };
  if ("problem" in date) return `The fact-check of ${name}: ${date.problem}`;
  const short = (value = ""): string | null => singleLine(excerpt(value, 200)) || null;
  return {
    text: singleLine(text),
    url: url || null,
    publisher: short(publisher),
    rating: short(rating),
    checkedAt: date.time,
  };
}
