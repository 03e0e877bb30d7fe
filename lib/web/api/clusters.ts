/** Reads the requests of the claim routes, for the API and the pages alike. */
import { HttpError } from "@/lib/base/errors.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { readTime } from "@/lib/drift/input/times.ts";
import { type ClusterDetail, readClusterDetail } from "@/lib/drift/report/cluster_detail.ts";
import { type ClusterPosts, readClusterPosts } from "@/lib/drift/report/cluster_posts.ts";
import { type DriftReport, readReport, SORTS } from "@/lib/drift/report/report.ts";
import { FINEST_BIN_MINUTES, type Window } from "@/lib/drift/report/timeline.ts";
import { readWatches, type WatchReport } from "@/lib/drift/report/watch_view.ts";
import { driftSettingsOf } from "@/lib/drift/settings/table.ts";
import { readCluster } from "@/lib/drift/store/clusters.ts";
import type { WATCH_COMMANDS } from "@/lib/drift/watch/commands.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { limitRate } from "@/lib/web/access/rate_limits.ts";
import { asRequested, type Context } from "@/lib/web/routing/mod.ts";
import { clampedInteger } from "./params.ts";

export const WATCHES_PER_PAGE = 20;
const LONGEST_WINDOW_HOURS = 87_600;
const NO_SUCH_CLUSTER = "There is no such cluster. Its posts may have been deleted or aged out";

async function admit(ctx: Context): Promise<Service> {
  const { service } = ctx.state;
  if (!service.config.LABELERS.includes("drift")) {
    throw new HttpError(404, "Claims are not tracked here, because LABELERS does not include drift");
  }
  await limitRate(ctx, "clusters");
  return service;
}

/** `undefined` where the parameter is absent or no number. */
function integerOf({ url }: Context, name: string, min: number, max: number): number | undefined {
  const value = clampedInteger(url.searchParams.get(name) || null, { fallback: NaN, min, max });
  return Number.isNaN(value) ? undefined : value;
}

function windowOf(ctx: Context): Window {
  const typed = ctx.url.searchParams.get("until");
  const until = typed ? readTime(typed) : { time: undefined };
  if ("problem" in until) throw new HttpError(400, "until must be a time such as 2026-03-01T09:30Z");
  const minutes = integerOf(ctx, "binMinutes", FINEST_BIN_MINUTES, 10_080);
  return {
    hours: integerOf(ctx, "hours", 1, LONGEST_WINDOW_HOURS),
    binHours: minutes === undefined ? integerOf(ctx, "binHours", 1, 168) : minutes / 60,
    until: until.time,
  };
}

export async function requestedReport(ctx: Context): Promise<DriftReport> {
  const { db, config } = await admit(ctx);
  const { searchParams } = ctx.url;
  const sort = SORTS.find((name) => name === (searchParams.get("sort") || "volume"));
  if (!sort) throw new HttpError(400, `sort must be one of ${SORTS.join(", ")}`);
  const query = {
    ...windowOf(ctx),
    top: integerOf(ctx, "limit", 1, 50) ?? 20,
    sort,
    search: searchParams.get("q") ?? undefined,
  };
  return asRequested(() => readReport(db, driftSettingsOf(config), query, Date.now()));
}

export async function requestedCluster(ctx: Context): Promise<ClusterDetail> {
  const { db } = await admit(ctx);
  const detail = asRequested(() =>
    readClusterDetail(db, Number(ctx.params.id) || 0, Date.now(), windowOf(ctx))
  );
  if (!detail) throw new HttpError(404, NO_SUCH_CLUSTER);
  return detail;
}

/** For admins only: the caller checks. */
export async function requestedPosts(ctx: Context): Promise<ClusterPosts> {
  const { db } = await admit(ctx);
  const id = Number(ctx.params.id) || 0;
  if (!readCluster(db, id)) throw new HttpError(404, NO_SUCH_CLUSTER);
  const after = integerOf(ctx, "cursor", 0, Number.MAX_SAFE_INTEGER) ?? 0;
  return readClusterPosts(db, id, { after, limit: integerOf(ctx, "limit", 1, 1000) ?? 100 });
}

export async function requestedWatches(ctx: Context): Promise<WatchReport> {
  const id = integerOf(ctx, "id", 0, Number.MAX_SAFE_INTEGER);
  const report = readWatches((await admit(ctx)).db, {
    id,
    limit: integerOf(ctx, "limit", 1, 100) ?? WATCHES_PER_PAGE,
    offset: integerOf(ctx, "offset", 0, 1e6) ?? 0,
  });
  if (id !== undefined && report.watches.length === 0) throw new HttpError(404, `There is no watch ${id}`);
  return report;
}

/** For admins only: the caller checks. */
export async function changeWatches(
  ctx: Context,
  name: keyof typeof WATCH_COMMANDS,
  input: JsonObject,
): Promise<JsonObject> {
  return await (await admit(ctx)).commands.run({ type: "plugin", name, input });
}

export function csvResponse(name: string, csv: string): Response {
  const headers = {
    "content-type": "text/csv; charset=utf-8",
    "content-disposition": `attachment; filename="${name}.csv"`,
  };
  return new Response(csv, { headers });
}
