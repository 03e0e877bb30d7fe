/** Gathers what the rules are given of a post. */
import { decodeSignature } from "@/lib/drift/claims/signature.ts";
import { parseFeatures } from "@/lib/drift/rules/features.ts";
import type { ClaimFacts } from "@/lib/drift/rules/labeler.ts";
import { type Earlier, pair } from "@/lib/drift/rules/pairing.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";
import { earlierInCluster, findPostAt, type StoredPost } from "./posts.ts";

const DETECT_ONLY = "drift_detect_only";

/** Facts are read without the settings, so the one that they depend on is stored. */
export function noteEmitMode(db: Database, { isDetectOnly }: { isDetectOnly: boolean }): void {
  writeMeta(db, DETECT_ONLY, `${isDetectOnly}`);
}

export function readClaimFacts(db: Database, uri: string): ClaimFacts | undefined {
  const post = findPostAt(db, uri);
  return post &&
    claimFactsOf(db, post, { isDetectOnly: readMeta(db, DETECT_ONLY) === "true", isAlone: false });
}

/** `isAlone` says that the author has no other post in the cluster, which saves looking. */
export function claimFactsOf(
  db: Database,
  post: StoredPost,
  { isDetectOnly, isAlone }: { isDetectOnly: boolean; isAlone: boolean },
): ClaimFacts {
  const facts: ClaimFacts = {
    cluster: post.clusterId,
    observedAt: post.observedAt,
    post: parseFeatures(post.features),
    previous: null,
    editedFrom: JSON.parse(post.editedFrom ?? "null"),
  };
  if (!post.isStatement) return facts;
  facts.isStatement = true;
  if (post.cid) facts.cid = post.cid;
  if (isDetectOnly) facts.isDetectOnly = true;
  for (const earlier of isAlone ? [] : earlierInCluster(db, post)) {
    facts.previous ??= pairPosts(post, earlier);
  }
  return facts;
}

/** Null unless both are statements of one claim. */
export function pairPosts(later: Pick<StoredPost, "signature">, earlier: StoredPost): Earlier | null {
  const [one, other] = [later, earlier].map(({ signature }) => decodeSignature(signature));
  return earlier.isStatement && one && other ? pair(one, other, parseFeatures(earlier.features)) : null;
}
