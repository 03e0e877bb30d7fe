/**
 * What the profile's and the organization's lexicons ask of the fields that are judged, in words for their author.
 * The lexicon packages cost each thread tens of megabytes, so only a test loads them, to compare the two.
 */
import { Buffer } from "node:buffer";
import { readDate } from "@/lib/base/dates.ts";
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { finding } from "@/lib/labelers/contract/findings.ts";
import { isCid } from "@/lib/labelers/contract/fields.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";

/** Each fault, and whether a record has it. An address or a date that cannot be read has a note of its own. */
type Faults = Record<string, (record: JsonObject) => boolean>;

/** Made when first needed, since it loads megabytes of tables. */
let segmenter: Intl.Segmenter | undefined;
const MOST_ITEMS = 10;

const UNDATED: Faults = { "it does not say when it was created": ({ createdAt }) => !isDatetime(createdAt) };

const FAULTS: Record<"profile" | "organization", Faults> = {
  profile: {
    ...UNDATED,
    "the name is longer than 64 characters": ({ displayName }) => exceeds(displayName, 64, 640),
    "the description is longer than 256 characters": ({ description }) => exceeds(description, 256, 2560),
    "the pronouns are longer than 20 characters": ({ pronouns }) => exceeds(pronouns, 20, 200),
    "a picture does not say whether it is a link or an upload": ({ avatar, banner }) =>
      [avatar, banner].some((picture) => isObject(picture) && typeof picture.$type !== "string"),
  },
  organization: {
    ...UNDATED,
    "the type should be a list": ({ organizationType }) => typeof organizationType === "string",
    "it has more than 10 types": ({ organizationType }) => itemsOf(organizationType).length > MOST_ITEMS,
    "a type is longer than 100 characters": ({ organizationType }) =>
      itemsOf(organizationType).some((type) => exceeds(type, 100, 128)),
    "a link has no address, or too long a label": ({ urls }) =>
      itemsOf(urls).some((link) => isObject(link) && (!link.url || exceeds(link.label, 64, 640))),
    "the location does not name a version of its record": ({ location }) =>
      isObject(location) && !isCid(location.cid),
    "the founding date has no time of day": ({ foundedDate }) =>
      typeof foundedDate === "string" && readDate(foundedDate) !== undefined && !isDatetime(foundedDate),
    "the long description does not say what form it has": ({ longDescription: text }) =>
      text !== undefined && text !== null && !(isObject(text) && typeof text.$type === "string"),
  },
};

/** A note for the record's first fault, if it has one. */
export function formatNotes(kind: keyof typeof FAULTS, record: JsonObject): Finding[] {
  const [fault] = Object.entries(FAULTS[kind]).find(([, isIn]) => isIn(record)) ?? [];
  if (!fault) return [];
  const note = finding("invalid-record", kind);
  return [{ ...note, text: fault, message: `${note.message}: ${fault}` }];
}

function itemsOf(list: unknown): unknown[] {
  return Array.isArray(list) ? list.slice(0, MOST_ITEMS + 1) : [];
}

function isDatetime(value: unknown): boolean {
  return typeof value === "string" && value.includes("T") && readDate(value) !== undefined;
}

function exceeds(text: unknown, graphemes: number, bytes: number): boolean {
  if (typeof text !== "string" || text.length <= Math.min(graphemes, bytes / 3)) return false;
  if (Buffer.byteLength(text) > bytes) return true;
  segmenter ??= new Intl.Segmenter("en");
  return !Iterator.from(segmenter.segment(text)).drop(graphemes).next().done;
}
