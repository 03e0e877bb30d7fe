/** Fields that point at another record. */
import { isValidAtUri } from "@atproto/syntax";
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { FieldReader } from "./fields.ts";
import { finding } from "./findings.ts";
import type { Facts, Finding } from "./labeler.ts";

/** No rubric tells longer descriptions apart, and each receipt holds this much. */
const LONGEST_REFERENCED_TEXT = 5000;

/** The URI of a reference to one record; `undefined` for any other value. */
export function referenceIn(value: unknown): string | undefined {
  const uri = isObject(value) && typeof value.uri === "string" ? value.uri : "";
  return uri.length <= 1024 && /^at:\/\/[^/]+\/[^/]+\/[^/#?]+$/.test(uri) && isValidAtUri(uri)
    ? uri
    : undefined;
}

export function isMissing(value: unknown, { missingRecords = [] }: Facts): boolean {
  return missingRecords.includes(referenceIn(value) ?? "");
}

/** A description, with a reference replaced by the text that it points at. */
export function dereferenced(description: unknown, { referencedTexts }: Facts): unknown {
  return referencedTexts?.[referenceIn(description) ?? ""] ?? description;
}

export function missingNote(field: string, value: unknown, facts: Facts): Finding | undefined {
  return isMissing(value, facts) ? finding("missing-record", field, referenceIn(value)) : undefined;
}

/** Any kind of record can be referred to, so the longest of the usual places for a body is taken. */
export function textOfDocument(record: JsonObject): string {
  const read = new FieldReader();
  const textOf = (value: unknown): string =>
    isObject(value) && Array.isArray(value.pages)
      ? value.pages.map((page) => read.document("", page)).join("\n")
      : read.document("", value);
  return [record, record.content, record.textContent, record.text, record.body, record.description].map(
    textOf,
  )
    .reduce((longest, text) => text.length > longest.length ? text : longest).slice(
      0,
      LONGEST_REFERENCED_TEXT,
    ).toWellFormed();
}
