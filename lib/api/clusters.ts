import { type ClusterDetail, readClusterDetail } from "@/lib/drift/report/cluster_view.ts";
import { type DriftReport, readReport } from "@/lib/drift/report/report.ts";
import type { Service } from "@/lib/service/service.ts";
import { type Context, HttpError } from "@/lib/web/mod.ts";
import { clampedInteger } from "./recent.ts";

export function requireDrift({ config }: Service): void {
  if (!config.LABELERS.includes("drift")) {
    throw new HttpError(404, "Claims are not tracked here, because LABELERS does not include drift");
  }
}

export function requestedReport({ url: { searchParams }, state: { service } }: Context): DriftReport {
  requireDrift(service);
  return readReport(service.db, service.config, {
    hours: clampedInteger(searchParams.get("hours"), { fallback: 24, min: 1, max: 336 }),
    binHours: clampedInteger(searchParams.get("binHours"), { fallback: 1, min: 1, max: 24 }),
    top: clampedInteger(searchParams.get("limit"), { fallback: 20, min: 1, max: 50 }),
  }, Date.now());
}

export function requestedCluster({ params, state: { service } }: Context): ClusterDetail {
  requireDrift(service);
  const detail = readClusterDetail(service.db, Number(params.id) || 0, Date.now());
  if (!detail) {
    throw new HttpError(404, "There is no such cluster. Its posts may have been deleted or aged out");
  }
  return detail;
}
