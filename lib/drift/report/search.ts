/** Finds clusters by their words or by a link. It cannot find a person's post: lone posts keep no text. */
import { hashOfLink } from "@/lib/drift/claims/evidence.ts";
import { linksIn, MAX_TEXT_LENGTH, tokenize, withoutLinks } from "@/lib/drift/language/tokens.ts";
import { clustersWithLink } from "@/lib/drift/store/keys.ts";
import { findWordings } from "@/lib/drift/store/wordings.ts";
import { contentWords, GramIndex, gramsOf } from "@/lib/drift/language/grams.ts";
import { MATCH_FLOOR } from "@/lib/drift/watch/watch_list.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const MOST_FOUND = 200;
const POSTS_PER_LINK = 2000;

/** Those with the link, or with all of the words. Failing that, those worded most like the query, as for a pasted post. */
export function searchClusters(db: Database, query: string): number[] {
  const text = query.slice(0, MAX_TEXT_LENGTH);
  const [link] = linksIn(text);
  const linked = link ? clustersWithLink(db, hashOfLink(link), POSTS_PER_LINK).slice(0, MOST_FOUND) : [];
  const content = contentWords(text);
  const words = content.length > 0 ? content : tokenize(withoutLinks(text));
  let found = findWordings(db, words, { needs: "all", limit: MOST_FOUND });
  if (found.length === 0 && words.length > 2) {
    const loose = findWordings(db, words, { needs: "any", limit: MOST_FOUND });
    const index = new GramIndex(), grams = gramsOf(text);
    for (const wording of loose) index.add(wording.postId, wording.text);
    found = loose.filter(({ postId }) => index.score(postId, grams) >= MATCH_FLOOR);
  }
  return [...new Set([...linked, ...found.map(({ clusterId }) => clusterId)])];
}
