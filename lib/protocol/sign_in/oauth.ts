/** AT Protocol OAuth, for identity only. Import it when it is first needed: its libraries take memory. */
import { JoseKey } from "@atproto/jwk-jose";
import { type InternalStateData, OAuthClient, type Session } from "@atproto/oauth-client";
import { abortable, MINUTE, SECOND } from "@/lib/base/clock.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { createGuardedFetch, type GuardedFetch, guardFor } from "@/lib/protocol/lookups/guarded_fetch.ts";
import { createDidResolver, type ResolveDid } from "@/lib/protocol/lookups/identity.ts";
import { clientMetadata } from "./client_metadata.ts";
import { type AccountProver, ATTEMPT_MINUTES, type Proof } from "./prover.ts";

type IdentityInfo = Awaited<ReturnType<OAuthClient["identityResolver"]["resolve"]>>;

const STEP_TIMEOUT = 20 * SECOND;
const REQUEST_TIMEOUT = 8 * SECOND;
const MAX_ANSWER_BYTES = 64 * 1024;
const MOST_ATTEMPTS = 2000;

/** Lives in memory, forgets what was abandoned, and drops the oldest when it is full. */
class ShortMemory<Value> {
  readonly #entries = new Map<string, { value: Value; endsAt: number }>();

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    return entry && entry.endsAt > Date.now() ? entry.value : undefined;
  }

  set(key: string, value: Value): void {
    for (const [oldest, { endsAt }] of this.#entries) {
      if (endsAt > Date.now() && this.#entries.size < MOST_ATTEMPTS) break;
      this.#entries.delete(oldest);
    }
    this.#entries.set(key, { value, endsAt: Date.now() + ATTEMPT_MINUTES * MINUTE });
  }

  del(key: string): void {
    this.#entries.delete(key);
  }
}

export class OAuthProver implements AccountProver {
  readonly #attempts = new ShortMemory<InternalStateData>();
  readonly #guardedFetch: GuardedFetch;
  readonly #resolveDid: ResolveDid;

  constructor(readonly settings: Settings) {
    this.#guardedFetch = createGuardedFetch(guardFor(settings));
    this.#resolveDid = createDidResolver(settings.PLC_URL, this.#guardedFetch);
  }

  begin({ did, handle, state, site }: Parameters<AccountProver["begin"]>[0]): Promise<URL> {
    const signal = AbortSignal.timeout(STEP_TIMEOUT);
    return abortable(this.#client(site, handle).authorize(did, { state, signal }), signal);
  }

  async finish(query: URLSearchParams, site: string): Promise<Proof> {
    const key = query.get("state") ?? "";
    if (!this.#attempts.get(key)) return { refusal: "expired" };
    if (query.get("error") === "access_denied") {
      this.#attempts.del(key);
      // A PDS gives the same code when its own page was left open too long.
      return { refusal: /expired/i.test(query.get("error_description") ?? "") ? "expired" : "denied" };
    }
    const { session, state } = await this.#client(site).callback(query);
    // This revokes the token. A server that fails to is left with one that nobody holds.
    await session.signOut().catch(() => {});
    return { did: session.did, state: state ?? "" };
  }

  /** One for each step, so that no token outlives its request. */
  #client(site: string, handle = "handle.invalid"): OAuthClient {
    return new OAuthClient({
      clientMetadata: clientMetadata(site, this.settings.LABELER_NAME),
      responseMode: "query",
      allowHttp: this.settings.ALLOW_PRIVATE_NETWORK,
      stateStore: this.#attempts,
      sessionStore: new ShortMemory<Session>(),
      fetch: (input, init) => this.#fetch(new Request(input, init)),
      identityResolver: {
        resolve: async (did) => ({ did, handle, didDoc: await this.#resolveDid(did) }) as IdentityInfo,
      },
      runtimeImplementation: {
        createKey: (algorithms) => JoseKey.generate(algorithms),
        getRandomValues: (length) => crypto.getRandomValues(new Uint8Array(length)),
        digest: async (bytes, { name }) =>
          new Uint8Array(await crypto.subtle.digest(name.replace("sha", "SHA-"), bytes)),
      },
    });
  }

  async #fetch(request: Request): Promise<Response> {
    const isPost = request.method === "POST";
    return await this.#guardedFetch(request.url, {
      method: isPost ? "POST" : "GET",
      headers: Object.fromEntries(request.headers),
      body: isPost ? await request.bytes() : undefined,
      signal: AbortSignal.any([request.signal, AbortSignal.timeout(REQUEST_TIMEOUT)]),
      maxBytes: MAX_ANSWER_BYTES,
      followRedirects: false,
    });
  }
}
