/** Finds the labeler's own account and signs in to it. */
import { AtpAgent } from "@atproto/api";
import { type DidDocument, getPds, HandleResolver } from "@atproto/identity";
import { isValidDid, isValidHandle } from "@atproto/syntax";
import { SECOND } from "@/lib/base/clock.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { createGuardedFetch, guardFor } from "@/lib/protocol/lookups/guarded_fetch.ts";
import { didResolverFor } from "@/lib/protocol/lookups/identity.ts";

const TIMEOUT = 30 * SECOND;

export interface LabelerAccount {
  document: DidDocument;
  pds: string;
  /** Not yet signed in. */
  agent: AtpAgent;
}

/** Gives a failed step one line that says what was being done. */
export function explained<T>(step: string, work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    throw error instanceof UserError ? error : new UserError(`${step}: ${describeError(error)}`);
  });
}

export async function findAccount(settings: Settings, identifier: string): Promise<LabelerAccount> {
  const did = isValidDid(identifier)
    ? identifier
    : await resolveHandle(settings, identifier.replace(/^@/, "").toLowerCase());
  const resolveDid = didResolverFor(settings);
  const document = await explained(`Cannot read the DID document of ${did}`, resolveDid(did));
  const pds = getPds(document)?.replace(/\/$/, "");
  if (!pds) throw new UserError(`The DID document of ${did} names no PDS`);
  return { document, pds, agent: agentAt(settings, pds) };
}

export async function signIn(
  { agent, document, pds }: LabelerAccount,
  password: string,
  askForCode: () => Promise<string>,
): Promise<void> {
  const attempt = (authFactorToken?: string): Promise<unknown> =>
    agent.login({ identifier: document.id, password, authFactorToken });
  await explained(
    `Cannot sign in at ${pds}`,
    attempt().catch(async (error) =>
      error.error === "AuthFactorTokenRequired" ? attempt(await askForCode()) : Promise.reject(error)
    ),
  );
}

async function resolveHandle(settings: Settings, handle: string): Promise<string> {
  if (!isValidHandle(handle)) throw new UserError(`"${handle}" is not a handle or a DID`);
  const ask = async (service: string): Promise<string> =>
    (await agentAt(settings, service).resolveHandle({ handle })).data.did;
  const ways = [
    () => settings.PDS_URL && ask(settings.PDS_URL),
    () => new HandleResolver({ fetch: fetchFor(settings, "") }).resolve(handle),
    () => ask(settings.HANDLE_RESOLVER_URL),
  ];
  for (const way of ways) {
    const did = await Promise.try(way).catch(() => undefined);
    if (did) return did;
  }
  throw new UserError(
    `The handle ${handle} does not resolve. Check its spelling, give the DID instead, or set PDS_URL`,
  );
}

function agentAt(settings: Settings, service: string): AtpAgent {
  return new AtpAgent({ service, fetch: fetchFor(settings, service) });
}

/** An address that the operator set is trusted. One from a DID document goes through the guard. */
function fetchFor(settings: Settings, service: string): typeof fetch {
  const isTrusted = service === settings.PDS_URL || service === settings.HANDLE_RESOLVER_URL;
  const guardedFetch = createGuardedFetch(guardFor(settings));
  return async (input, init) => {
    const request = new Request(input, init);
    const signal = AbortSignal.timeout(TIMEOUT);
    if (isTrusted) return await fetch(request, { signal });
    if (!request.url.startsWith("https:") && !settings.ALLOW_PRIVATE_NETWORK) {
      throw new Error("The address is not https");
    }
    const method = request.method === "POST" ? "POST" : "GET";
    const body = request.body ? await request.bytes() : undefined;
    const headers = Object.fromEntries(request.headers);
    return await guardedFetch(request.url, {
      method,
      body,
      headers,
      signal,
      maxBytes: 2 ** 20,
      followRedirects: false,
    });
  };
}
