/** Reads an activity in the current shape or any older one. No shape is refused. */
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import type { UrlRules } from "@/lib/base/urls.ts";
import { FieldReader, isImageBlob, isPictureUrl } from "@/lib/labelers/contract/fields.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";

export const ACTIVITY = "org.hypercerts.claim.activity";

export interface Contributor {
  /** As written; empty if there is none. */
  weight: string;
  hasDetails: boolean;
}

/** What an activity says, and of when. */
export interface ActivityText {
  title: string;
  /** These two keep their line breaks. */
  summary: string;
  description: string;
  startDate: string;
  endDate: string;
}

export interface Activity extends ActivityText {
  hasImage: boolean;
  hasWorkScope: boolean;
  contributors: Contributor[];
  hasLocations: boolean;
  hasRights: boolean;
  notes: Finding[];
}

export function readActivityText(record: JsonObject, read: FieldReader = new FieldReader()): ActivityText {
  const { shortDescription: summary } = record;
  return {
    title: read.line("title", record.title),
    summary: typeof summary === "string" ? summary : read.ignore("shortDescription", summary, ""),
    description: read.document("description", record.description),
    startDate: read.line("startDate", record.startDate ?? record.workTimeFrameFrom),
    endDate: read.line("endDate", record.endDate ?? record.workTimeFrameTo),
  };
}

export function readActivity(record: JsonObject, rules: UrlRules): Activity {
  const read = new FieldReader();
  const present = (field: string, value: unknown, isUsable: (value: unknown) => boolean): boolean =>
    isUsable(value) || read.ignore(field, value === "" ? undefined : value, false);
  return {
    ...readActivityText(record, read),
    hasImage: present("image", record.image, (image) => isImage(image, rules)),
    hasWorkScope: present("workScope", record.workScope, hasContent),
    contributors: readContributors(read, record),
    hasLocations: read.list("locations", record.locations).some(hasContent) || hasContent(record.location),
    hasRights: present("rights", record.rights, hasContent),
    // Older shapes fail today's lexicon without being faulty, so it is not consulted.
    notes: read.malformed,
  };
}

function isImage(value: unknown, rules: UrlRules): boolean {
  if (!isObject(value)) return isPictureUrl(value, rules);
  return isPictureUrl(value.uri, rules) || [value, value.image, value.file].some(isImageBlob);
}

/** Work scopes and references have had many shapes. What they share is some text beyond their bookkeeping. */
function hasContent(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(hasContent);
  if (!isObject(value)) {
    return typeof value === "string" &&
      /[[\p{L}\p{N}]--\p{Default_Ignorable_Code_Point}]/v.test(value.slice(0, 100));
  }
  return Object.entries(value).some(([key, part]) =>
    !/^(\$type|version|createdAt|op)$/.test(key) && hasContent(part)
  );
}

function readContributors(read: FieldReader, record: JsonObject): Contributor[] {
  const weights = read.list("contributorsWeights", record.contributorsWeights);
  const listed = read.list("contributors", record.contributors);
  return (listed.length > 0 ? listed : read.list("contributions", record.contributions)).flatMap(
    (entry, index) => {
      if (!hasContent(entry)) return read.ignore("contributors", entry, []);
      const fields = isObject(entry) ? entry : {};
      const weight = [fields.contributionWeight, weights[index]].find((given) =>
        hasContent(given) || typeof given === "number"
      );
      return [{
        weight: String(weight ?? "").trim().slice(0, 100),
        hasDetails: hasContent(fields.contributionDetails),
      }];
    },
  );
}
