/** Signing in with an account. An attempt is tied to the browser that began it, and to the DID that it asked for. */
import { MINUTE } from "@/lib/base/clock.ts";
import { describeError, HttpError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { configuredSite } from "@/lib/config/settings.ts";
import { type AccountProver, ATTEMPT_MINUTES } from "@/lib/protocol/sign_in/prover.ts";
import type { Service } from "@/lib/service/main/service.ts";
import type { Context } from "@/lib/web/routing/mod.ts";
import type { RequestFields } from "@/lib/web/routing/types.ts";
import { identify, nameOf } from "./accounts.ts";
import { isSame, SignedCookie } from "./cookies.ts";
import { limitRate } from "./rate_limits.ts";
import type { Identified } from "./sessions.ts";

const log = logger("sign-in");

const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])$/;
/** Each step waits on a server that a stranger chose. */
const MOST_STEPS_AT_ONCE = 64;

export interface Attempt extends Identified {
  nonce: string;
  back: string;
}

export const attemptCookie: SignedCookie<Attempt> = new SignedCookie({
  name: "assay_attempt",
  lifeMs: ATTEMPT_MINUTES * MINUTE,
  sameSite: "Lax",
});

const provers = new WeakMap<Service, Promise<AccountProver>>();
let stepsUnderWay = 0;

/** The origin that an account's server sends the browser back to. OAuth allows https, or 127.0.0.1. */
export function signInSite({ url, state: { service: { config } } }: RequestFields): string {
  const configured = configuredSite(config);
  const site = new URL(configured ?? url);
  if (site.protocol === "http:" && LOOPBACK.test(site.hostname)) {
    return `http://127.0.0.1${site.port && `:${site.port}`}`;
  }
  if (configured && site.protocol === "https:" && !site.port) return site.origin;
  throw new HttpError(
    409,
    "Sign-in is not set up here. The operator has to set NEXT_PUBLIC_SITE_URL to this site's https address, with no port",
  );
}

/** Where to send the browser, and the cookie that it must bring back. */
export function beginSignIn(ctx: Context, given: string, back: string): Promise<{ to: URL; cookie: string }> {
  const { service } = ctx.state;
  const site = signInSite(ctx);
  return step(ctx, async () => {
    const account = await identify(service, given);
    const nonce = crypto.randomUUID();
    const to = await (await proverOf(service)).begin({ ...account, state: nonce, site })
      .catch((error) => failure(account, error));
    return { to, cookie: attemptCookie.issue(ctx, { ...account, nonce, back }) };
  });
}

export function finishSignIn(ctx: Context, attempt: Attempt | undefined): Promise<Identified> {
  return step(ctx, async () => {
    if (!attempt) throw expired();
    const proof = await (await proverOf(ctx.state.service)).finish(ctx.url.searchParams, signInSite(ctx))
      .catch((error) => failure(attempt, error));
    if ("refusal" in proof) {
      throw proof.refusal === "expired"
        ? expired()
        : new HttpError(403, "Sign-in was denied, so you are not signed in");
    }
    if (!isSame(proof.state, attempt.nonce)) throw expired();
    if (proof.did !== attempt.did) {
      throw new HttpError(
        403,
        `You signed in with another account than ${nameOf(attempt)}, so you are not signed in here`,
      );
    }
    return { did: attempt.did, handle: attempt.handle ?? proof.handle };
  });
}

async function step<T>(ctx: Context, work: () => Promise<T>): Promise<T> {
  await limitRate(ctx, "signIns");
  if (stepsUnderWay >= MOST_STEPS_AT_ONCE) {
    throw new HttpError(429, "Many people are signing in. Try again in a moment");
  }
  stepsUnderWay++;
  try {
    return await work();
  } finally {
    stepsUnderWay--;
  }
}

function proverOf(service: Service): Promise<AccountProver> {
  return provers.getOrInsertComputed(service, async () =>
    service.options.standIn?.prover ??
      new (await import("@/lib/protocol/sign_in/oauth.ts")).OAuthProver(service.config));
}

function expired(): HttpError {
  return new HttpError(400, "This sign-in has expired, or was begun in another browser. Start it again");
}

/** The cause may quote a stranger's server, so it is for the log alone. */
function failure(account: Identified, error: unknown): never {
  log.warn("A sign-in failed", { cause: excerpt(describeError(error), 500) });
  throw new HttpError(
    424,
    `The server of ${nameOf(account)} could not be found, or did not complete the sign-in. Try again later`,
  );
}
