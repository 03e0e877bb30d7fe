import { curvesCsv } from "@/lib/drift/report/csv.ts";
import { csvResponse, requestedCluster } from "@/lib/web/api/clusters.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  async GET(ctx) {
    const cluster = await requestedCluster(ctx);
    const isCsv = ctx.url.searchParams.get("format") === "csv";
    return isCsv ? csvResponse(`claim-${cluster.id}`, curvesCsv([cluster])) : Response.json(cluster);
  },
};
