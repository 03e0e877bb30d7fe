/** What the labelers' forms share in turning typed values into records. */
import { readDate } from "@/lib/base/dates.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import type { FormValues } from "./labeler.ts";

/** Ticking a box stands for a real picture or reference. */
export const SOME_PICTURE = {
  $type: "org.hypercerts.defs#smallImage",
  image: {
    $type: "blob",
    ref: { $link: "bafkreiclp443lavogvhj3d2ob2cxbfuscni2k5jk7bebjzg7khl3esabwq" },
    mimeType: "image/png",
    size: 1,
  },
};
export const SOME_REFERENCE = {
  uri: "at://did:example:preview/app.certified.location/main",
  cid: "bafyreiclp443lavogvhj3d2ob2cxbfuscni2k5jk7bebjzg7khl3esabwq",
};
export const SOME_TIME = "2026-01-01T00:00:00.000Z";

/** Each method leaves a blank field out. */
export class FormReader {
  constructor(readonly values: FormValues) {}

  when<T>(name: string, make: (text: string) => T): T | undefined {
    const text = this.values[name]?.trim();
    return text ? make(text) : undefined;
  }

  texts(...names: string[]): JsonObject {
    return Object.fromEntries(names.map((name) => [name, this.when(name, String)]));
  }

  dates(...names: string[]): JsonObject {
    return Object.fromEntries(names.map((name) => [name, this.when(name, asDatetime)]));
  }
}

/** A year, a month or a day, as an app would save it. Any other text is left for the labeler to remark on. */
function asDatetime(text: string): string {
  const moment = readDate(text);
  return moment === undefined ? text : new Date(moment).toISOString();
}

/** The values of a form's checkboxes. */
export function ticks(boxes: Record<string, boolean>): Record<string, string> {
  return Object.fromEntries(Object.entries(boxes).map(([name, isTicked]) => [name, isTicked ? "on" : ""]));
}
