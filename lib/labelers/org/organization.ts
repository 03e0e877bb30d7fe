import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { FieldReader } from "@/lib/labelers/contract/fields.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";

export const ORGANIZATION = "app.certified.actor.organization";

/** The lexicon does not bound the list, so only its first entries are judged. */
const MAX_URLS = 4;
const MAX_TYPES = 10;

export interface Link {
  url: string;
  label: string;
}

export interface Organization {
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
    types: read.list("organizationType", record.organizationType)
      .map((type) => read.line("organizationType", type)).filter(Boolean).slice(0, MAX_TYPES),
    urls: readLinks(read, record.urls),
    location: location &&
      { uri: read.line("location", location.uri), cid: read.line("location", location.cid) },
    foundedDate: read.line("foundedDate", record.foundedDate),
    visibility: read.line("visibility", record.visibility),
    notes: read.notes(ORGANIZATION, record),
  };
}

export function readLinks(read: FieldReader, value: unknown): Link[] {
  return read.list("urls", value).map((entry) => readLink(read, entry)).filter(({ url }) => url).slice(
    0,
    MAX_URLS,
  );
}

function readLink(read: FieldReader, entry: unknown): Link {
  if (!isObject(entry)) return read.ignore("urls", entry, { url: "", label: "" });
  return { url: read.line("urls", entry.url), label: read.line("urls", entry.label) };
}

export function asksToBeUnlisted(record: JsonObject): boolean {
  return new FieldReader().line("visibility", record.visibility).toLowerCase() === "unlisted";
}
