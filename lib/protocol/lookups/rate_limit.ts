import { HOUR, SECOND } from "@/lib/base/clock.ts";

/** A server asked us to come back later. */
export class RateLimited extends Error {
  constructor(readonly retryAt: number) {
    super("The server asked for a pause");
  }
}

export function retryTimeOf(error: unknown): number | undefined {
  return error instanceof RateLimited ? error.retryAt : undefined;
}

/** Throws `RateLimited` for a 429, or for a 503 that names a time. */
export function heedRateLimit({ status, headers }: Response, now: number = Date.now()): void {
  if (status !== 429 && status !== 503) return;
  const retryAfter = headers.get("retry-after") ?? "";
  const reset = Number(headers.get("ratelimit-reset"));
  const named = [
    /^\d+$/.test(retryAfter) ? now + Number(retryAfter) * SECOND : Date.parse(retryAfter),
    // A PDS gives the moment in epoch seconds; the IETF draft gives a number of seconds.
    reset > 1e9 ? reset * SECOND : reset > 0 ? now + reset * SECOND : NaN,
  ].find(Number.isFinite);
  if (named === undefined && status === 503) return;
  throw new RateLimited(Math.round(Math.min(now + HOUR, Math.max(now + SECOND, named ?? now + 10 * SECOND))));
}
