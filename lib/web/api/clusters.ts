import { HttpError } from "@/lib/base/errors.ts";
import { type ClusterDetail, readClusterDetail } from "@/lib/drift/report/cluster_view.ts";
import { type DriftReport, readReport } from "@/lib/drift/report/report.ts";
import { driftSettingsOf } from "@/lib/drift/settings/table.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { limitRate } from "@/lib/web/access/rate_limits.ts";
import type { Context } from "@/lib/web/routing/mod.ts";
import { clampedInteger } from "./recent.ts";

async function admit(ctx: Context): Promise<Service> {
  const { service } = ctx.state;
  if (!service.config.LABELERS.includes("drift")) {
    throw new HttpError(404, "Claims are not tracked here, because LABELERS does not include drift");
  }
  await limitRate(ctx, "clusters");
  return service;
}

export async function requestedReport(ctx: Context): Promise<DriftReport> {
  const service = await admit(ctx);
  const { searchParams } = ctx.url;
  return readReport(service.db, driftSettingsOf(service.config), {
    hours: clampedInteger(searchParams.get("hours"), { fallback: 24, min: 1, max: 336 }),
    binHours: clampedInteger(searchParams.get("binHours"), { fallback: 1, min: 1, max: 24 }),
    top: clampedInteger(searchParams.get("limit"), { fallback: 20, min: 1, max: 50 }),
  }, Date.now());
}

export async function requestedCluster(ctx: Context): Promise<ClusterDetail> {
  const detail = readClusterDetail((await admit(ctx)).db, Number(ctx.params.id) || 0, Date.now());
  if (!detail) {
    throw new HttpError(404, "There is no such cluster. Its posts may have been deleted or aged out");
  }
  return detail;
}
