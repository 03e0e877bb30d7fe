/** Finds the fact-checks in ClaimReview markup, a data feed of it, or an answer of Google's Fact Check API. */
import { isObject, type JsonObject } from "@/lib/base/json.ts";

/** A claim to watch, as a person or a file gives it. */
export interface WatchInput {
  text: string;
  url?: string;
  publisher?: string;
  rating?: string;
  checkedAt?: string;
}

const MAX_DEPTH = 12;

export function factChecksIn(value: unknown, depth = 0): WatchInput[] {
  if (depth > MAX_DEPTH || typeof value !== "object" || value === null) return [];
  if (isObject(value) && ("claimReviewed" in value || value["@type"] === "ClaimReview")) {
    const rating = firstObject(value.reviewRating);
    return [{
      text: textOf(value.claimReviewed) ?? "",
      url: textOf(value.url),
      publisher: textOf(firstObject(value.author).name) ?? textOf(value.author),
      rating: textOf(rating.alternateName) ?? textOf(rating.name),
      checkedAt: textOf(value.datePublished) ?? textOf(value.dateCreated),
    }];
  }
  if (isObject(value) && typeof value.text === "string" && Array.isArray(value.claimReview)) {
    return value.claimReview.filter(isObject).map((review) => ({
      text: textOf(value.text) ?? "",
      url: textOf(review.url),
      publisher: textOf(firstObject(review.publisher).name),
      rating: textOf(review.textualRating),
      checkedAt: textOf(review.reviewDate),
    }));
  }
  return Object.values(value).flatMap((part) => factChecksIn(part, depth + 1));
}

function firstObject(value: unknown): JsonObject {
  return [value].flat().find(isObject) ?? {};
}

/** JSON-LD may give any value as a list, or wrapped with its language. */
function textOf(value: unknown): string | undefined {
  const [first] = [value].flat();
  const text = isObject(first) ? first["@value"] : first;
  return typeof text === "string" && text.trim() ? text.trim() : undefined;
}
