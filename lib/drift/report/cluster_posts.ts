/** A cluster's posts by URI, so that an admin can check what it holds. This is the one view that names accounts. */
import { isoTime } from "@/lib/base/clock.ts";
import { POST, REPOST } from "@/lib/drift/rules/labeler.ts";
import { postsOfCluster } from "@/lib/drift/store/posts.ts";
import { recordUri } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface ClusterPosts {
  posts: { uri: string; observedAt: string; isRepost: boolean }[];
  /** Where the next page starts, if there may be one. */
  cursor: number | null;
}

export function readClusterPosts(
  db: Database,
  id: number,
  page: { after: number; limit: number },
): ClusterPosts {
  const rows = postsOfCluster(db, id, page);
  return {
    posts: rows.map(({ did, rkey, isRepost, observedAt }) => ({
      uri: recordUri({ did, collection: isRepost ? REPOST : POST, rkey }),
      observedAt: isoTime(observedAt),
      isRepost: isRepost === 1,
    })),
    cursor: rows.length === page.limit ? rows.at(-1)?.id ?? null : null,
  };
}
