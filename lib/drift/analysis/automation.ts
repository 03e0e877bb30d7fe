/** A cluster's posts in some window. It names nobody. */
export interface Authorship {
  posts: number;
  authors: number;
  /** The posts of its most active author. */
  topAuthorPosts: number;
}

export interface Automation {
  singleAuthorHeavy: boolean;
  topAuthorShare: number;
  /** 1 where everyone posts once, and near 0 where a few repeat themselves. */
  authorsPerPost: number;
}

const MIN_POSTS = 10;
/** Short of 1, so that a few passers-by do not hide a bot. */
const HEAVY_SHARE = 0.8;

export function detectAutomation({ posts, authors, topAuthorPosts }: Authorship): Automation {
  const topAuthorShare = posts > 0 ? topAuthorPosts / posts : 0;
  return {
    singleAuthorHeavy: topAuthorPosts >= MIN_POSTS && topAuthorShare >= HEAVY_SHARE,
    topAuthorShare,
    authorsPerPost: posts > 0 ? authors / posts : 0,
  };
}
