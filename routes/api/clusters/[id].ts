import { requestedCluster } from "@/lib/api/clusters.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = { GET: async (ctx) => Response.json(await requestedCluster(ctx)) };
