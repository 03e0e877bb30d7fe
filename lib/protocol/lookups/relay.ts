import { isValidDid } from "@atproto/syntax";
import { SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { heedRateLimit, retryTimeOf } from "./rate_limit.ts";

export type RelayPage = { dids: string[]; cursor?: string } | { error: string; retryAt?: number };

export async function listAccounts(
  relayUrl: string,
  collection: string,
  cursor?: string,
): Promise<RelayPage> {
  const query = new URLSearchParams({ collection, limit: "1000", ...cursor && { cursor } });
  try {
    const response = await fetch(`${relayUrl}/xrpc/com.atproto.sync.listReposByCollection?${query}`, {
      signal: AbortSignal.timeout(30 * SECOND),
    });
    const text = await response.text();
    heedRateLimit(response);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    const { repos, cursor: next } = JSON.parse(text);
    if (!Array.isArray(repos)) throw new Error("The answer has no list of accounts");
    return {
      dids: repos.map((repo) => repo?.did).filter((did) => typeof did === "string" && isValidDid(did)),
      cursor: typeof next === "string" ? next : undefined,
    };
  } catch (error) {
    return { error: describeError(error), retryAt: retryTimeOf(error) };
  }
}

/** A relay that cannot be asked has not said so. */
export async function isDeletedAtRelay(relayUrl: string, did: string): Promise<boolean> {
  const answer = await fetch(
    `${relayUrl}/xrpc/com.atproto.sync.getRepoStatus?${new URLSearchParams({ did })}`,
    {
      signal: AbortSignal.timeout(10 * SECOND),
    },
  ).then((response) => response.json()).catch(() => undefined);
  return answer?.did === did && answer.active === false && answer.status === "deleted";
}
