/** The look-ups that the writer hands to the enrichment worker. */
import pLimit from "p-limit";
import type { Config } from "@/lib/config/load.ts";
import { describeError } from "@/lib/errors.ts";
import type { PdsResult } from "@/lib/facts/accounts.ts";
import { createGuardedFetch, guardFor } from "./guarded_fetch.ts";
import { createDidResolver, resolvePds } from "./identity.ts";

export interface Jobs {
  pds: { input: { did: string }; result: PdsResult };
}

export type JobKind = keyof Jobs;
export type JobHandlers = {
  [Kind in JobKind]: (input: Jobs[Kind]["input"]) => Promise<Jobs[Kind]["result"]>;
};

/** A handler reports a failed look-up in its result, and never rejects. */
export function createJobHandlers(config: Config): JobHandlers {
  const resolveDid = createDidResolver(config.PLC_URL, createGuardedFetch(guardFor(config)));
  // Separate lanes, so that slow did:web hosts cannot hold up the directory's accounts.
  const [plcLane, webLane] = [pLimit(32), pLimit(32)];
  return {
    pds: ({ did }) =>
      (did.startsWith("did:plc:") ? plcLane : webLane)(() => resolvePds(resolveDid, did))
        .then((url) => ({ did, url }), (error) => ({ did, error: describeError(error) })),
  };
}
