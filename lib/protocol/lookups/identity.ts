import { type DidDocument, DidPlcResolver, DidWebResolver, getPds } from "@atproto/identity";
import { SECOND } from "@/lib/base/clock.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { createGuardedFetch, type GuardedFetch, guardFor } from "./guarded_fetch.ts";

const TIMEOUT = 8 * SECOND;
const MAX_DOCUMENT_BYTES = 256 * 1024;

export type PdsResult = { did: string; url: string } | { did: string; error: string; isNotFound?: boolean };

export type ResolveDid = (did: string) => Promise<DidDocument>;

/** The operator chose the PLC directory, but a stranger chose a `did:web` host, so that goes through the guard. */
export function createDidResolver(plcUrl: string, guardedFetch: GuardedFetch): ResolveDid {
  const plc = new DidPlcResolver(plcUrl, TIMEOUT, undefined, fetch);
  const web = new DidWebResolver(TIMEOUT, undefined, (url) =>
    guardedFetch(String(url), {
      signal: AbortSignal.timeout(TIMEOUT),
      maxBytes: MAX_DOCUMENT_BYTES,
      followRedirects: false,
    }));
  return async (did) => {
    if (did.startsWith("did:plc:")) return await plc.ensureResolve(did);
    if (did.startsWith("did:web:")) return await web.ensureResolve(did);
    throw new Error("Only did:plc and did:web can be resolved");
  };
}

export function didResolverFor(settings: Settings): ResolveDid {
  return createDidResolver(settings.PLC_URL, createGuardedFetch(guardFor(settings)));
}

export async function resolvePds(resolveDid: ResolveDid, did: string): Promise<string> {
  const url = getPds(await resolveDid(did));
  if (!url) throw new Error("The DID document names no PDS");
  return new URL(url).origin;
}
