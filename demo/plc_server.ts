import { type LoopbackServer, serveOnLoopback } from "./loopback.ts";

/** A stand-in for the PLC directory. `pdsOf` gives an account's PDS address, or `undefined` if it is unknown. */
export function servePlc(
  pdsOf: (did: string) => string | undefined | Promise<string | undefined>,
): LoopbackServer {
  return serveOnLoopback(async (request) => {
    const did = decodeURIComponent(new URL(request.url).pathname.slice(1));
    const serviceEndpoint = await pdsOf(did);
    if (!serviceEndpoint) return Response.json({ message: "DID not registered" }, { status: 404 });
    return Response.json({
      id: did,
      service: [{ id: "#atproto_pds", type: "AtprotoPersonalDataServer", serviceEndpoint }],
    });
  });
}
