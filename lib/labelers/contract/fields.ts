import { jsonToLex } from "@atproto/lexicon";
import { lexicons } from "@hypercerts-org/lexicon/lexicons";
import { describeError } from "@/lib/base/errors.ts";
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { singleLine } from "@/lib/base/text/clean.ts";
import { finding } from "./findings.ts";
import type { Finding } from "./labeler.ts";

/** Reads fields of any shape without throwing, and keeps a note for each one that it has to ignore. */
export class FieldReader {
  readonly malformed: Finding[] = [];

  /** One line of text; the empty string when the field is absent, blank or malformed. */
  line(field: string, value: unknown): string {
    return typeof value === "string" ? singleLine(value) : this.ignore(field, value, "");
  }

  list(field: string, value: unknown): unknown[] {
    return Array.isArray(value) ? value : this.ignore(field, value, []);
  }

  object(field: string, value: unknown): JsonObject | undefined {
    return isObject(value) ? value : this.ignore(field, value, undefined);
  }

  /** Whether the field holds a picture, as a link or as a blob. */
  picture(field: string, value: unknown): boolean {
    return isPicture(value) || this.ignore(field, value, false);
  }

  /** Notes a malformed value, unless it is simply absent, and returns the stand-in. */
  ignore<T>(field: string, value: unknown, standIn: T): T {
    if (value !== undefined && value !== null) {
      this.malformed.push(
        finding("malformed-field", field, typeof value === "string" ? value : JSON.stringify(value)),
      );
    }
    return standIn;
  }

  /** The notes so far or, if there are none, whatever else the lexicon holds against the record. */
  notes(collection: string, record: JsonObject): Finding[] {
    if (this.malformed.length > 0) return this.malformed;
    try {
      lexicons.assertValidRecord(collection, jsonToLex({ ...record, $type: collection }));
      return [];
    } catch (error) {
      return [finding("invalid-record", collection.split(".").at(-1) ?? collection, describeError(error))];
    }
  }
}

export function hasText(value: unknown): value is string {
  return typeof value === "string" && singleLine(value) !== "";
}

export function isBlob(value: unknown): boolean {
  return isObject(value) && (hasText(value.ref) || isObject(value.ref) || hasText(value.cid));
}

function isPicture(value: unknown): boolean {
  if (!isObject(value)) return false;
  if (value.$type === "blob") return isBlob(value);
  // A typed object may grow new fields. Without a type, an unknown field could mean anything.
  const recognizable = hasText(value.$type) || Object.keys(value).length === 1;
  return recognizable && (hasText(value.uri) || isBlob(value.image));
}
