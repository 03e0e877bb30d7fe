import { RateLimiterMemory } from "rate-limiter-flexible";
import { HttpError } from "@/lib/base/errors.ts";
import type { Service } from "@/lib/service/main/service.ts";
import type { Context } from "@/lib/web/routing/mod.ts";

/** Requests a minute from one client address. */
export const RATES = { preview: 120, clusters: 120, reports: 60, failedSignIns: 10 } as const;

const limiters = new WeakMap<Service, Map<string, RateLimiterMemory>>();

function limiterOf(service: Service, name: keyof typeof RATES): RateLimiterMemory {
  return limiters.getOrInsertComputed(service, () => new Map())
    .getOrInsertComputed(name, () => new RateLimiterMemory({ points: RATES[name], duration: 60 }));
}

/** Counts one use, or with a `cost` of 0 only looks, and refuses a client that is over the rate. */
export async function limitRate(ctx: Context, name: keyof typeof RATES, cost = 1): Promise<void> {
  const { consumedPoints, msBeforeNext } = await limiterOf(ctx.state.service, name).consume(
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
