import { HttpError } from "@/lib/base/errors.ts";
import type { LabelQuery } from "@/lib/store/labels/query.ts";
import { strictLimit, wholeNumber } from "./params.ts";

const MAX_LIST_LENGTH = 250;
/** The longest that an AT-URI can be. */
const MAX_PATTERN_LENGTH = 8192;

export function readLabelQuery(params: URLSearchParams): LabelQuery {
  const limit = strictLimit(params, { fallback: 50, max: 250 });
  return {
    patterns: list(params, "uriPatterns"),
    sources: list(params, "sources"),
    cursor: wholeNumber(params, "cursor") ?? 0,
    limit,
  };
}

function list(params: URLSearchParams, name: string): string[] {
  const values = params.getAll(name).filter(Boolean);
  if (values.length > MAX_LIST_LENGTH) {
    throw new HttpError(400, `${name} takes at most ${MAX_LIST_LENGTH} values`);
  }
  if (values.some((value) => value.length > MAX_PATTERN_LENGTH)) {
    throw new HttpError(400, `A value of ${name} is longer than ${MAX_PATTERN_LENGTH} characters`);
  }
  return values;
}
