import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { FieldReader } from "@/lib/labelers/contract/fields.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";
import { formatNotes } from "./format.ts";

export const ORGANIZATION = "app.certified.actor.organization";

/** The lexicon does not bound the list, so only its first entries are judged. */
const MAX_URLS = 4;
const MAX_TYPES = 10;

export interface Link {
  url: string;
  label: string;
}

export interface Organization {
  /** Some apps write it, though the lexicon has no such field. */
  legalName: string;
  longDescription: string;
  types: string[];
  urls: Link[];
  location: { uri: string; cid: string } | undefined;
  foundedDate: string;
  visibility: string;
  notes: Finding[];
}

export function readOrganization(record: JsonObject): Organization {
  const read = new FieldReader();
  const location = read.object("location", record.location);
  return {
    legalName: read.line("legalName", record.legalName),
    longDescription: read.document("longDescription", record.longDescription),
    types: readTypes(read, record.organizationType),
    urls: readLinks(read, record.urls),
    location: location &&
      { uri: read.line("location", location.uri), cid: read.line("location", location.cid) },
    foundedDate: read.line("foundedDate", record.foundedDate),
    visibility: read.line("visibility", record.visibility),
    notes: read.malformed.length === 0 ? formatNotes("organization", record) : read.malformed,
  };
}

export function readTypes(read: FieldReader, value: unknown): string[] {
  return (typeof value === "string" ? [value] : read.list("organizationType", value)).values()
    .map((type) => read.line("organizationType", clipped(type))).filter(Boolean).take(MAX_TYPES).toArray();
}

export function readLinks(read: FieldReader, value: unknown): Link[] {
  return read.list("urls", value).values().map((entry) => readLink(read, entry)).filter(({ url }) => url)
    .take(MAX_URLS).toArray();
}

/** A type or a label is a few words. */
function clipped(value: unknown): unknown {
  return typeof value === "string" ? value.slice(0, 128) : value;
}

function readLink(read: FieldReader, entry: unknown): Link {
  if (!isObject(entry)) return read.ignore("urls", entry, { url: "", label: "" });
  return { url: read.address("urls", entry.url), label: read.line("urls", clipped(entry.label)) };
}

export function asksToBeUnlisted(record: JsonObject): boolean {
  return new FieldReader().line("visibility", record.visibility).toLowerCase() === "unlisted";
}
