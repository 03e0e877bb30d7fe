import type { RecentItem } from "@/lib/web/api/recent.ts";

/** Adds newly arrived rows on top. A row that is already shown is updated where it is, so nothing moves away. */
export function withNewest(shown: RecentItem[], fetched: RecentItem[]): RecentItem[] {
  const byUri = new Map(fetched.map((item) => [item.uri, item]));
  const firstShown = shown.reduce((latest, { labeledAt }) => labeledAt > latest ? labeledAt : latest, "");
  const arrivals = unseen(shown, fetched).filter(({ labeledAt }) => labeledAt > firstShown);
  return [...arrivals, ...shown.map((item) => byUri.get(item.uri) ?? item)];
}

export function unseen(shown: RecentItem[], fetched: RecentItem[]): RecentItem[] {
  const uris = new Set(shown.map(({ uri }) => uri));
  return fetched.filter(({ uri }) => !uris.has(uri));
}
