/** The door: a record of any size or shape is cut here, once, to a reading that is cheap to work with. */
import { Buffer } from "node:buffer";
import { CidLinkWrapper, encode } from "@atcute/cbor";
import { canonicalJson, sha256 } from "@/lib/base/hash.ts";
import type { JsonObject } from "@/lib/base/json.ts";

/** No lexicon comes near these. Changing one can change a verdict, and so needs new rule versions. */
export const BOUNDS = {
  fields: 200,
  charactersPerField: 20_000,
  characters: 240_000,
  valuesPerField: 1000,
  values: 12_000,
  depth: 32,
  key: 100,
};
/** Canonical JSON and CBOR are written by recursion, so even the whole value ends here. */
const MAX_RECORD_DEPTH = 100;

/** A record is at most 1 MB. Past this much JSON, storing and hashing the whole would keep others waiting. */
export const MAX_WHOLE_BYTES = 1_500_000;

/** Normalizing takes time in the square of a run of marks, and folding drops what else is named here. */
const PILE_OF_MARKS =
  /([\p{M}\p{Default_Ignorable_Code_Point}\u0640\uff9e\uff9f]{30})[\p{M}\p{Default_Ignorable_Code_Point}\u0640\uff9e\uff9f]+/gu;
/** Version 1, DAG-CBOR, and 32 bytes of SHA-256. */
const CID_PREFIX = "01711220";

/** A record as its author wrote it. */
export interface WholeValue {
  /** Canonical JSON. */
  json: string;
  matchesCid: boolean;
}

/** The same for every order of the same keys, since sources differ in that. */
export function readingOf(record: JsonObject): { reading: JsonObject; isCut: boolean } {
  const all = Object.keys(record);
  // Lexicons name their fields in letters alone.
  const fields = all.length <= BOUNDS.fields
    ? all
    : firstKeys(all.filter((key) => /^\$?[a-z]+$/i.test(key)), BOUNDS.fields);
  let isCut = fields.length < all.length;
  const left = { characters: 0, values: 0 };

  function cutText(text: string): string {
    const start = text.slice(0, Math.max(0, left.characters)).replace(PILE_OF_MARKS, "$1");
    left.characters -= Math.min(text.length, Math.max(0, left.characters));
    isCut ||= start.length < text.length;
    return start.toWellFormed();
  }

  function cutEntries(keys: string[], cutOne: (key: string) => unknown, isSpent: () => boolean): JsonObject {
    let entries: JsonObject = {};
    for (const key of keys) {
      if (key.length > BOUNDS.key || isSpent()) isCut = true;
      // Assigning this one would set the prototype.
      else if (key === "__proto__") entries = { ...entries, [key]: cutOne(key) };
      else entries[key.toWellFormed()] = cutOne(key);
    }
    return entries;
  }

  function cut(value: unknown, depth: number): unknown {
    left.values--;
    if (typeof value === "string") return cutText(value);
    if (typeof value !== "object" || value === null) return finite(value);
    if (depth > BOUNDS.depth) {
      isCut = true;
      return null;
    }
    if (Array.isArray(value)) {
      const items: unknown[] = [];
      while (items.length < value.length && left.values > 0 && left.characters > 0) {
        items.push(cut(value[items.length], depth + 1));
      }
      isCut ||= items.length < value.length;
      return items;
    }
    const keys = Object.keys(value);
    isCut ||= keys.length > BOUNDS.fields;
    // An object may overdraw a little, so that a list ends between its items and not inside one.
    return cutEntries(
      firstKeys(keys, BOUNDS.fields),
      (key) => cut((value as JsonObject)[key], depth + 1),
      () => left.values < -20,
    );
  }

  const reading = cutEntries(fields.toSorted(), (field) => {
    left.characters = Math.min(BOUNDS.charactersPerField, Math.floor(BOUNDS.characters / fields.length));
    left.values = Math.min(BOUNDS.valuesPerField, Math.floor(BOUNDS.values / fields.length));
    return cut(record[field], 2);
  }, () => false);
  return { reading, isCut };
}

/** Its cost follows the record's size, so a large one is given to it away from the writer. */
export function wholeValueOf(record: JsonObject, cid: string | null): WholeValue {
  return uncutValueOf(hashable(record, 1), cid);
}

/** For a value that needs no mending, such as the reading of a record from which nothing was cut. */
export function uncutValueOf(value: unknown, cid: string | null): WholeValue {
  return { json: canonicalJson(value), matchesCid: cid !== null && cidOf(value) === cid };
}

/** What is stored of a record that was cut: the whole or, of one larger than the protocol allows, the reading. */
export function keptValueOf(record: JsonObject, reading: JsonObject, cid: string | null): WholeValue {
  const whole = wholeValueOf(record, cid);
  return Buffer.byteLength(whole.json) <= MAX_WHOLE_BYTES
    ? whole
    : { json: canonicalJson(reading), matchesCid: false };
}

/** `undefined` for a value that the data model cannot hold. */
export function cidOf(value: unknown): string | undefined {
  try {
    return new CidLinkWrapper(Buffer.from(CID_PREFIX + sha256(encode(value)), "hex")).$link;
  } catch {
    return undefined;
  }
}

/** The first in sorted order, without sorting them all. */
function firstKeys(keys: string[], count: number): string[] {
  if (keys.length <= count) return keys.sort();
  let kept: string[] = [];
  let bound: string | undefined;
  for (const key of keys) {
    if (bound !== undefined && key > bound) continue;
    if (kept.push(key) > 4 * count) bound = (kept = kept.sort().slice(0, count)).at(-1);
  }
  return kept.sort().slice(0, count);
}

/** JSON can write a number too large to hold, which canonical JSON cannot write back. */
function finite(value: unknown): unknown {
  return typeof value === "number" && !Number.isFinite(value) ? null : value;
}

/** Ends the nesting, and mends the lone surrogates that canonical JSON cannot hash. */
function hashable(value: unknown, depth: number): unknown {
  if (typeof value === "string") return value.toWellFormed();
  if (typeof value !== "object" || value === null) return finite(value);
  if (depth > MAX_RECORD_DEPTH) return null;
  if (Array.isArray(value)) return value.map((item) => hashable(item, depth + 1));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key.toWellFormed(), hashable(item, depth + 1)]),
  );
}
