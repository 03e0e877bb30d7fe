/** The look-ups that the writer hands to the enrichment worker. */
import type { DidDocument } from "@atproto/common-web";
import pLimit from "p-limit";
import type { Config } from "@/lib/config/load.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { readHere, type ReadRequest } from "@/lib/protocol/events/large_events.ts";
import { onlyKeysOf } from "@/lib/protocol/labels/did_document.ts";
import { type ClassifierRequest, type ClassifierResult, createClassifier } from "./classifier.ts";
import { createGuardedFetch, guardFor } from "./guarded_fetch.ts";
import { type HandleResult, resolveHandle } from "./handle.ts";
import { createDidResolver, DidNotFound, lookUpIdentity, type PdsResult } from "./identity.ts";
import { isDeletedAtRelay, listAccounts, type RelayPage } from "./relay.ts";
import { type RecordResult, RepoReader, type RepoRequest, type RepoResult } from "./repo.ts";
import { askSite, type SiteRequest, type SiteResult } from "./site_proof.ts";
import { checkUrl, type UrlResult } from "./url_check.ts";

export interface Jobs {
  pds: { input: { did: string }; result: PdsResult };
  handle: { input: { handle: string }; result: HandleResult };
  /** Not a look-up, but work that is too long for the writer. */
  read: { input: ReadRequest; result: ReturnType<typeof readHere> };
  record: { input: { uri: string }; result: RecordResult };
  site: { input: SiteRequest; result: SiteResult };
  url: { input: { url: string }; result: UrlResult };
  repo: { input: RepoRequest; result: RepoResult };
  relay: { input: { collection: string; cursor?: string }; result: RelayPage };
  classify: { input: ClassifierRequest; result: ClassifierResult };
  /** That part of a DID's document: `null` if it has none, and nothing if it cannot be read. */
  keys: { input: { did: string }; result: DidDocument | null | undefined };
}

export type JobKind = keyof Jobs;
export type JobHandlers = {
  [Kind in JobKind]: (input: Jobs[Kind]["input"]) => Promise<Jobs[Kind]["result"]>;
};

/** A handler reports a failed look-up in its result, and never rejects. */
export function createJobHandlers(config: Config): JobHandlers {
  const guardedFetch = createGuardedFetch(guardFor(config));
  const resolveDid = createDidResolver(config.PLC_URL, guardedFetch);
  // Separate lanes, so that slow did:web hosts cannot hold up the directory's accounts.
  const [plcLane, webLane] = [pLimit(32), pLimit(32)];
  const identityOf = (did: string): Promise<PdsResult> =>
    (did.startsWith("did:plc:") ? plcLane : webLane)(() => lookUpIdentity(resolveDid, did));
  const repos = new RepoReader({
    guardedFetch,
    identityOf,
    isDeletedAtRelay: (did) => isDeletedAtRelay(config.RELAY_URL, did),
  });
  const handleWays = { guardedFetch, resolverUrl: config.HANDLE_RESOLVER_URL };
  return {
    pds: ({ did }) => identityOf(did),
    handle: ({ handle }) => resolveHandle(handle, handleWays),
    async record({ uri }): Promise<RecordResult> {
      const address = splitUri(uri);
      if (address.did.startsWith("did:")) return await repos.readRecord(address);
      const named = await resolveHandle(address.did, handleWays);
      if ("error" in named || !named.pointsAt) return { error: `${address.did} does not resolve` };
      return await repos.readRecord({ ...address, did: named.pointsAt });
    },
    site: (request) => askSite(request, { guardedFetch, timeoutMs: config.URL_CHECK_TIMEOUT_MS }),
    read: (request) => Promise.resolve(readHere(request)),
    url: ({ url }) => checkUrl(guardedFetch, url, config.URL_CHECK_TIMEOUT_MS),
    repo: (request) => repos.read(request),
    relay: ({ collection, cursor }) => listAccounts(config.RELAY_URL, collection, cursor),
    classify: createClassifier(config),
    keys: ({ did }) =>
      resolveDid(did).then(onlyKeysOf, (error) => error instanceof DidNotFound ? null : undefined),
  };
}
