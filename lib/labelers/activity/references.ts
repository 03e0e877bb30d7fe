/** An activity's locations and its description may be other records. */
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import type { FactRecord, Facts, Finding, Reference } from "@/lib/labelers/contract/labeler.ts";
import { dereferenced, isMissing, missingNote, referenceIn } from "@/lib/labelers/contract/references.ts";

/** The lexicon allows a thousand. Only these are looked up, so only these count. */
const LOCATIONS_CHECKED = 3;

export function referencesIn([record]: FactRecord[]): Reference[] {
  const description = referenceIn(record?.value.description);
  const locations = locationsOf(record?.value ?? {}).flatMap((location) => referenceIn(location) ?? []);
  return [...locations.map((uri) => ({ uri })), ...description ? [{ uri: description, isRead: true }] : []];
}

/** The record as it reads once its references have been followed. */
export function followed(record: JsonObject, facts: Facts): JsonObject {
  const description = isMissing(record.description, facts)
    ? undefined
    : dereferenced(record.description, facts);
  const described = { ...record, description };
  const locations = locationsOf(record);
  const isBroken = (location: unknown): boolean =>
    isObject(location) && "uri" in location && "cid" in location && !referenceIn(location);
  const areAllMissing = locations.length > 0 &&
    locations.every((location) => isMissing(location, facts) || isBroken(location));
  return areAllMissing ? { ...described, locations: undefined, location: undefined } : described;
}

export function referenceNotes(record: JsonObject, facts: Facts): (Finding | undefined)[] {
  return [
    missingNote("description", record.description, facts),
    ...locationsOf(record).map((location) => missingNote("location", location, facts)),
  ];
}

function locationsOf({ locations, location }: JsonObject): unknown[] {
  return (Array.isArray(locations) && locations.length > 0 ? locations : location ? [location] : []).slice(
    0,
    LOCATIONS_CHECKED,
  );
}
