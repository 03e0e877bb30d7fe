import { clustersCsv, curvesCsv } from "@/lib/drift/report/csv.ts";
import { csvResponse, requestedReport } from "@/lib/web/api/clusters.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  async GET(ctx) {
    const report = await requestedReport(ctx);
    const format = ctx.url.searchParams.get("format");
    if (format === "csv") return csvResponse("clusters", clustersCsv(report.clusters));
    return format === "curves-csv"
      ? csvResponse("curves", curvesCsv(report.clusters))
      : Response.json(report);
  },
};
