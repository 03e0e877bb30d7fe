/** Finds the DID that a handle points at. */
import { resolveTxt } from "node:dns/promises";
import { isValidDid } from "@atproto/syntax";
import { abortable, deadlineIn, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { type JsonObject, parseOr } from "@/lib/base/json.ts";
import type { GuardedFetch } from "./guarded_fetch.ts";

const TIMEOUT = 4 * SECOND;
const MAX_ANSWER_BYTES = 4096;

/** `null` is an answer: the handle points nowhere. An error says nothing either way. */
export type HandleResult = { handle: string } & ({ pointsAt: string | null } | { error: string });

export interface HandleWays {
  guardedFetch: GuardedFetch;
  /** A service that answers `resolveHandle`. */
  resolverUrl: string;
  resolveTxt?(name: string): Promise<string[][]>;
}

/** Asks DNS, then the handle's own site, then the resolver. Never rejects. */
export async function resolveHandle(handle: string, ways: HandleWays): Promise<HandleResult> {
  try {
    const pointsAt = await didInDns(handle, ways) ?? await didAtWellKnown(`https://${handle}`, ways) ??
      await askResolver(handle, ways);
    return { handle, pointsAt };
  } catch (error) {
    return { handle, error: describeError(error) };
  }
}

/** Several different DIDs count as none. */
export async function didInDns(
  host: string,
  ways: Pick<HandleWays, "resolveTxt">,
): Promise<string | undefined> {
  using deadline = deadlineIn(TIMEOUT);
  const asking = Promise.try(ways.resolveTxt ?? resolveTxt, `_atproto.${host}`);
  const records = await abortable(asking, deadline.signal).catch(() => []);
  const [did, ...others] = new Set(records.flatMap((parts) => /^did=(.*)$/.exec(parts.join(""))?.[1] ?? []));
  return others.length === 0 ? asDid(did) : undefined;
}

export async function didAtWellKnown(
  origin: string,
  { guardedFetch }: Pick<HandleWays, "guardedFetch">,
): Promise<string | undefined> {
  using deadline = deadlineIn(TIMEOUT);
  const response = await guardedFetch(`${origin}/.well-known/atproto-did`, {
    signal: deadline.signal,
    maxBytes: MAX_ANSWER_BYTES,
  })
    .catch(() => undefined);
  return response?.ok ? asDid((await response.text()).trim().split("\n")[0]?.trim()) : undefined;
}

async function askResolver(handle: string, { resolverUrl }: HandleWays): Promise<string | null> {
  using deadline = deadlineIn(TIMEOUT);
  const response = await fetch(
    `${resolverUrl}/xrpc/com.atproto.identity.resolveHandle?${new URLSearchParams({ handle })}`,
    { signal: deadline.signal },
  );
  const answer = parseOr<JsonObject>(await response.text(), {});
  if (response.status === 400) return null;
  const did = response.ok ? asDid(answer.did) : undefined;
  if (!did) throw new Error(`HANDLE_RESOLVER_URL answered with HTTP ${response.status}`);
  return did;
}

function asDid(text: unknown): string | undefined {
  return typeof text === "string" && isValidDid(text) ? text : undefined;
}
