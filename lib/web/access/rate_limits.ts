import { RateLimiterMemory } from "rate-limiter-flexible";
import { type Context, HttpError } from "@/lib/web/routing/mod.ts";

/** Requests a minute from one client address. */
export const RATES = { preview: 120, clusters: 120, reports: 60, failedSignIns: 10 } as const;

export type RateLimits = Record<keyof typeof RATES, RateLimiterMemory>;

export function createRateLimits(): RateLimits {
  const limiters = Object.entries(RATES).map((
    [name, points],
  ) => [name, new RateLimiterMemory({ points, duration: 60 })]);
  return Object.fromEntries(limiters);
}

/** Counts one use, or with a `cost` of 0 only looks, and refuses a client that is over the rate. */
export async function limitRate(ctx: Context, name: keyof RateLimits, cost = 1): Promise<void> {
  const { consumedPoints, msBeforeNext } = await ctx.state.service.limits[name].consume(
    clientAddress(ctx),
    cost,
  ).catch((state) => state);
  if (consumedPoints - cost < RATES[name]) return;
  const seconds = Math.ceil(msBeforeNext / 1000);
  const message = `The limit is ${RATES[name]} a minute. Try again in ${seconds} seconds`;
  throw new HttpError(429, message, "RateLimitExceeded", { "retry-after": `${seconds}` });
}

/** Only the last forwarded address is the proxy's own word. The client can write the rest. */
function clientAddress({ req, info, state }: Context): string {
  const forwarded = state.service.config.TRUST_PROXY &&
    req.headers.get("x-forwarded-for")?.split(",").at(-1)?.trim();
  return forwarded || info.remoteAddr.hostname;
}
