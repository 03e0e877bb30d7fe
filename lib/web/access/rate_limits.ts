import { RateLimiterMemory } from "rate-limiter-flexible";
import { HttpError } from "@/lib/base/errors.ts";
import type { Service } from "@/lib/service/main/service.ts";
import type { Context } from "@/lib/web/routing/mod.ts";

/** Requests a minute from one client address. */
const RATES = { preview: 120, clusters: 120, reports: 60, failedSignIns: 10, signIns: 30 } as const;

const LONGEST_ADDRESS = 64;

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

function clientAddress({ req, info, state }: Context): string {
  return forwardedAddress(req.headers, state.service.config.TRUST_PROXY) ?? info.remoteAddr.hostname;
}

/** Each proxy adds one entry at the end. The client can write those before them. */
export function forwardedAddress(headers: Headers, trust: number | string): string | undefined {
  const [name, hops] = typeof trust === "string" ? [trust, 1] : ["x-forwarded-for", trust];
  const entry = hops > 0 ? headers.get(name)?.split(",").at(-hops)?.trim() : undefined;
  // Some proxies add the client's port, which is new with each connection.
  return entry?.replace(/^([\d.]+|\[.+\]):\d+$/, "$1").slice(0, LONGEST_ADDRESS) || undefined;
}
