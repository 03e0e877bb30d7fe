/** Reads DID documents. */
import type { DidDocument } from "@atproto/common-web";
import { deadlineIn, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { readHandle } from "@/lib/protocol/events/events.ts";
import { claimedHandleOf, isDocumentOf, pdsOf } from "@/lib/protocol/labels/did_document.ts";
import { createGuardedFetch, type GuardedFetch, guardFor } from "./guarded_fetch.ts";

const TIMEOUT = 8 * SECOND;
const MAX_DOCUMENT_BYTES = 256 * 1024;

/** What an account's DID document says. Its handle is only a claim. */
export interface AccountIdentity {
  url: string;
  handle?: string | null;
}

export type PdsResult =
  & { did: string }
  & (AccountIdentity | { error: string; isNotFound?: boolean; isTombstoned?: boolean });

export type ResolveDid = (did: string) => Promise<DidDocument>;

/** Only the directory's word that a DID was ended is a deletion. A `did:web` host may just have lost its file. */
export class DidNotFound extends Error {
  constructor(did: string, readonly isTombstoned: boolean) {
    super(isTombstoned ? `${did} has been tombstoned` : `Could not resolve DID: ${did}`);
  }
}

/** The operator chose the PLC directory, but a stranger chose a `did:web` host, so that goes through the guard. */
export function createDidResolver(plcUrl: string, guardedFetch: GuardedFetch): ResolveDid {
  return async (did) => {
    using deadline = deadlineIn(TIMEOUT);
    const { signal } = deadline;
    const isPlc = did.startsWith("did:plc:");
    const response =
      await (isPlc
        ? fetch(new URL(`/${encodeURIComponent(did)}`, plcUrl), { signal, redirect: "error" })
        : guardedFetch(webDocumentUrl(did), {
          signal,
          maxBytes: MAX_DOCUMENT_BYTES,
          followRedirects: false,
        }));
    const text = await response.text();
    if (response.status === 404 || response.status === 410) {
      // Older directories answer 404 for a tombstone as well, and tell it apart in words.
      throw new DidNotFound(did, isPlc && (response.status === 410 || text.includes("DID not available")));
    }
    if (!response.ok) throw new Error(`The DID document was answered with HTTP ${response.status}`);
    const document: unknown = JSON.parse(text);
    if (!isDocumentOf(did, document)) {
      throw new Error(`The DID document of ${did} is malformed`);
    }
    return document;
  };
}

export function didResolverFor(settings: Settings): ResolveDid {
  return createDidResolver(settings.PLC_URL, createGuardedFetch(guardFor(settings)));
}

/** Never rejects. */
export async function lookUpIdentity(resolveDid: ResolveDid, did: string): Promise<PdsResult> {
  try {
    const document = await resolveDid(did);
    const url = pdsOf(document);
    if (!url) throw new Error("The DID document names no PDS");
    return { did, url: new URL(url).origin, handle: readHandle(claimedHandleOf(document)) ?? null };
  } catch (error) {
    const isNotFound = error instanceof DidNotFound;
    return { did, error: describeError(error), isNotFound, isTombstoned: isNotFound && error.isTombstoned };
  }
}

function webDocumentUrl(did: string): URL {
  const [, host] = /^did:web:([^:]+)$/.exec(did) ?? [];
  if (!host) throw new Error("Only did:plc, and did:web with no path, can be resolved");
  const url = new URL(`https://${decodeURIComponent(host)}/.well-known/did.json`);
  if (url.pathname !== "/.well-known/did.json") throw new Error(`${did} names no host`);
  if (url.hostname === "localhost") url.protocol = "http";
  return url;
}
