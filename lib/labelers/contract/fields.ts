import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { isVisible, singleLine } from "@/lib/base/text/clean.ts";
import { isReservedDomain, publicUrl, type UrlRules } from "@/lib/base/urls.ts";
import { finding, MAX_FINDINGS } from "./findings.ts";
import type { Finding } from "./labeler.ts";

/** In base32, as AT Protocol writes it, or in IPFS's older form. */
const CID = /^(ba[a-z2-7]{50,120}|Qm[1-9A-HJ-NP-Za-km-z]{44})$/;
/** No rubric tells longer texts or lists apart. */
const LONGEST_DOCUMENT = 20_000;
const LONGEST_LINE = 2560;
const LONGEST_LIST = 200;

/** Reads fields of any shape without throwing, and keeps a note for each one that it has to ignore. */
export class FieldReader {
  readonly malformed: Finding[] = [];

  /** One line of text; the empty string when the field is absent, blank or malformed. */
  line(field: string, value: unknown): string {
    return typeof value === "string"
      ? singleLine(value.slice(0, LONGEST_LINE))
      : this.ignore(field, value, "");
  }

  /** A line that is to be parsed as a URL. One that no browser would take is malformed. */
  address(field: string, value: unknown): string {
    return typeof value === "string" && isOverlong(value)
      ? this.ignore(field, value, "")
      : this.line(field, value);
  }

  list(field: string, value: unknown): unknown[] {
    return Array.isArray(value) ? value.slice(0, LONGEST_LIST) : this.ignore(field, value, []);
  }

  object(field: string, value: unknown): JsonObject | undefined {
    return isObject(value) ? value : this.ignore(field, value, undefined);
  }

  /** A long text, plain or as a Leaflet document, with its line breaks. A reference to one elsewhere has no text. */
  document(field: string, value: unknown): string {
    if (typeof value === "string") return value;
    if (!isObject(value)) return this.ignore(field, value, "");
    if (typeof value.value === "string") return value.value;
    let text = "";
    for (const block of plainTexts(value.blocks)) {
      text += text ? `\n${block}` : block;
      if (text.length >= LONGEST_DOCUMENT) break;
    }
    return text.slice(0, LONGEST_DOCUMENT);
  }

  /** Whether the field holds a picture, as a link or as a blob. */
  picture(field: string, value: unknown, rules: UrlRules): boolean {
    return isPicture(value, rules) || this.ignore(field, value, false);
  }

  /** Notes a malformed value, unless it is simply absent, and returns the stand-in. */
  ignore<T>(field: string, value: unknown, standIn: T): T {
    if (value !== undefined && value !== null && this.malformed.length < MAX_FINDINGS) {
      this.malformed.push(finding("malformed-field", field, firstText(value)));
    }
    return standIn;
  }
}

/** Parsing a URL costs far more than its length, above all for a host outside ASCII. */
function isOverlong(address: string): boolean {
  return address.length > 2048 || /^(?:\w+:\/\/)?[^/?#]{254}/.test(address);
}

/** What its author typed into a value, without the keys of the format around it. */
function firstText(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value ?? "");
  for (const [key, part] of Object.entries(value)) {
    const text = key === "$type" ? "" : firstText(part);
    if (text) return text;
  }
  return "";
}

/** The text of a Leaflet document's blocks and of its lists, however they are nested. */
function* plainTexts(root: unknown): Generator<string> {
  const waiting = [root];
  while (waiting.length > 0) {
    const node = waiting.pop();
    if (Array.isArray(node)) { for (const item of node.toReversed()) waiting.push(item); }
    if (!isObject(node)) continue;
    if (typeof node.plaintext === "string") yield node.plaintext;
    waiting.push(
      node.unorderedListChildren,
      node.orderedListChildren,
      node.children,
      node.content,
      node.block,
    );
  }
}

export function hasText(value: unknown): value is string {
  return typeof value === "string" && isVisible(value);
}

export function isCid(value: unknown): boolean {
  return typeof value === "string" && CID.test(value);
}

/** A blob in the current or the legacy form, which names its content by a CID and does not claim to be anything else. */
export function isImageBlob(value: unknown): boolean {
  if (!isObject(value)) return false;
  const { ref, cid, mimeType = "image/" } = value;
  return isCid(isObject(ref) ? ref.$link : ref ?? cid) && value.size !== 0 && typeof mimeType === "string" &&
    /^(image\/|\*\/\*|application\/octet-stream)/i.test(mimeType);
}

/** An address from which anyone could fetch a picture: on the public web, or on IPFS. */
export function isPictureUrl(value: unknown, rules: UrlRules): boolean {
  if (typeof value !== "string" || isOverlong(value)) return false;
  const url = publicUrl(value, rules);
  return url ? !isReservedDomain(url) : isCid(/^ipfs:\/\/(?:ipfs\/)?(\w+)/.exec(value)?.[1]);
}

function isPicture(value: unknown, rules: UrlRules): boolean {
  if (!isObject(value)) return false;
  if (value.$type === "blob") return isImageBlob(value);
  // A typed object may grow new fields. Without a type, an unknown field could mean anything.
  const recognizable = hasText(value.$type) || Object.keys(value).length === 1;
  return recognizable && (isPictureUrl(value.uri, rules) || isImageBlob(value.image));
}
