/** Reads an activity in the current shape or any older one. No shape is refused. */
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { FieldReader, hasText, isBlob } from "@/lib/labelers/contract/fields.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";

export const ACTIVITY = "org.hypercerts.claim.activity";

export interface Contributor {
  /** As written; empty if there is none. */
  weight: string;
  hasDetails: boolean;
}

export interface Activity {
  title: string;
  /** These two keep their line breaks. */
  summary: string;
  description: string;
  hasImage: boolean;
  hasWorkScope: boolean;
  contributors: Contributor[];
  hasLocations: boolean;
  hasRights: boolean;
  startDate: string;
  endDate: string;
  notes: Finding[];
}

export function readActivity(record: JsonObject): Activity {
  const read = new FieldReader();
  const present = (field: string, value: unknown, isUsable: (value: unknown) => boolean): boolean =>
    isUsable(value) || read.ignore(field, value === "" ? undefined : value, false);
  const { shortDescription: summary } = record;
  return {
    title: read.line("title", record.title),
    summary: typeof summary === "string" ? summary : read.ignore("shortDescription", summary, ""),
    description: readDescription(read, record.description),
    hasImage: present("image", record.image, isImage),
    hasWorkScope: present("workScope", record.workScope, hasContent),
    contributors: readContributors(read, record),
    hasLocations: read.list("locations", record.locations).some(hasContent) || hasContent(record.location),
    hasRights: present("rights", record.rights, hasContent),
    startDate: read.line("startDate", record.startDate ?? record.workTimeFrameFrom),
    endDate: read.line("endDate", record.endDate ?? record.workTimeFrameTo),
    // Older shapes fail today's lexicon without being faulty, so it is not consulted.
    notes: read.malformed,
  };
}

/** A reference to a document elsewhere has no text here. */
function readDescription(read: FieldReader, value: unknown): string {
  if (typeof value === "string") return value;
  if (!isObject(value)) return read.ignore("description", value, "");
  return typeof value.value === "string" ? value.value : plainTexts(value.blocks).join("\n");
}

/** The text of a Leaflet document's blocks and of its lists, however they are nested. */
function plainTexts(node: unknown): string[] {
  if (Array.isArray(node)) return node.flatMap(plainTexts);
  if (!isObject(node)) return [];
  const parts = [
    node.block,
    node.content,
    node.children,
    node.orderedListChildren,
    node.unorderedListChildren,
  ];
  return [...hasText(node.plaintext) ? [node.plaintext] : [], ...parts.flatMap(plainTexts)];
}

function isImage(value: unknown): boolean {
  if (!isObject(value)) return hasText(value) && URL.canParse(value);
  return hasText(value.uri) || [value, value.image, value.file].some(isBlob);
}

/** Work scopes and references have had many shapes. What they share is some text beyond their bookkeeping. */
function hasContent(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(hasContent);
  if (!isObject(value)) return hasText(value) && /[\p{L}\p{N}]/u.test(value);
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
        hasText(given) || typeof given === "number"
      );
      return [{ weight: String(weight ?? "").trim(), hasDetails: hasContent(fields.contributionDetails) }];
    },
  );
}
