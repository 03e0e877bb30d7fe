import type { DidDocument } from "@atproto/common-web";
import { type LoopbackServer, serveOnLoopback } from "./loopback.ts";

/** A stand-in for the PLC directory. `pdsOf` gives an account's PDS address, or `undefined` if it is unknown. Every account has the same key. */
export function servePlc(
  pdsOf: (did: string) => string | undefined | Promise<string | undefined>,
  didKey?: string,
  handleOf: (did: string) => string | undefined = () => undefined,
  labelerDocument?: DidDocument,
): LoopbackServer {
  return serveOnLoopback(async (request) => {
    const did = decodeURIComponent(new URL(request.url).pathname.slice(1));
    if (did === labelerDocument?.id) return Response.json(labelerDocument);
    const serviceEndpoint = await pdsOf(did);
    if (!serviceEndpoint) return Response.json({ message: "DID not registered" }, { status: 404 });
    return Response.json({
      id: did,
      alsoKnownAs: [handleOf(did) ?? []].flat().map((handle) => `at://${handle}`),
      verificationMethod: didKey &&
        [{
          id: `${did}#atproto`,
          type: "Multikey",
          controller: did,
          publicKeyMultibase: didKey.replace("did:key:", ""),
        }],
      service: [{ id: "#atproto_pds", type: "AtprotoPersonalDataServer", serviceEndpoint }],
    });
  });
}
