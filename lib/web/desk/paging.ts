import type { Paging } from "@/lib/store/decisions/paging.ts";
import { clampedInteger } from "@/lib/web/api/params.ts";

const PAGE_SIZE = 25;

export interface PageOfList extends Required<Paging> {
  total: number;
  number: number;
  last: number;
}

/** A page past the end, as after its items were dealt with, is the last one. */
export function pageOf(url: URL, total: number): PageOfList {
  const last = Math.max(1, Math.ceil(total / PAGE_SIZE));
  const number = clampedInteger(url.searchParams.get("page"), { fallback: 1, min: 1, max: last });
  return { total, number, last, limit: PAGE_SIZE, offset: (number - 1) * PAGE_SIZE };
}

/** The query's keys that tell what has just been done. */
const RESULT_KEYS = ["done", "count", "gone", "subjects", "pinned"];

/** The same page with another query, and without its message. */
export function linkFrom(url: URL, changes: Record<string, string | number> = {}): string {
  const query = new URLSearchParams(url.search);
  for (const key of RESULT_KEYS) query.delete(key);
  for (const [key, value] of Object.entries(changes)) query.set(key, `${value}`);
  return query.size > 0 ? `${url.pathname}?${query}` : url.pathname;
}
