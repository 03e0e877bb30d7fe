/** The ways in which people write down an account or a record. */
import { isValidDid, isValidHandle } from "@atproto/syntax";

const LONGEST = 4096;
const PROFILE_LINK =
  /^(?:https?:\/+)?[^/\s]+\.[^/\s]+\/profile\/([^/?#\s]+)(?:\/post\/([^/?#\s]+))?(?:[/?#]\S*)?$/i;

export interface Reference {
  /** A DID, or a handle in its normal form. */
  account: string;
  /** `collection/rkey`, or empty for the account itself. */
  path: string;
}

/** Reads a DID, a handle with or without `@`, an `at://` URI with either, or an app's link to a profile or a post. */
export function readReference(given: string): Reference | undefined {
  if (given.length > LONGEST) return undefined;
  // Apps put direction marks around a handle, and copying takes them along.
  const text = given.replace(/\p{Cf}/gu, "").trim();
  const [, linked, post] = PROFILE_LINK.exec(text) ?? [];
  // Some proxies merge the two slashes of an unescaped "at://".
  const [first = "", ...rest] = linked
    ? [linked.replace(/^did%3A(\w+)%3A/i, "did:$1:"), ...post ? ["app.bsky.feed.post", post] : []]
    : text.replace(/^at:\/\/?/i, "").split("/");
  const account = accountIn(first.replace(/^@/, ""));
  return account ? { account, path: rest.join("/").replace(/\/$/, "") } : undefined;
}

function accountIn(text: string): string | undefined {
  if (isValidDid(text)) return text;
  if (text.length > 253 || /[:@?#\\%\s]/.test(text)) return undefined;
  const handle = URL.parse(`https://${text}`)?.hostname.replace(/\.$/, "");
  return handle && isValidHandle(handle) ? handle : undefined;
}
