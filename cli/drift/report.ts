import process from "node:process";
import { type Output, print, report, table } from "@/cli/io/terminal.ts";
import { UserError } from "@/lib/base/errors.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { claimName } from "@/lib/drift/report/cluster_view.ts";
import { clustersCsv, curvesCsv } from "@/lib/drift/report/csv.ts";
import { timeText } from "@/lib/drift/report/measures.ts";
import { type DriftReport, readReport, type ReportQuery } from "@/lib/drift/report/report.ts";
import type { Window } from "@/lib/drift/report/timeline.ts";
import { resolverCoverage } from "@/lib/drift/store/identities.ts";
import { readFrom, type Source } from "./database.ts";
import { writeJson, writeText } from "./files.ts";

export interface ViewOptions extends Output, Source, Window {
  binMinutes?: number;
  out?: string;
}

export async function run(
  options: ViewOptions & ReportQuery & { csv?: true | "clusters" | "curves" },
): Promise<void> {
  if (options.top < 1) throw new UserError("--top must be 1 or more");
  const result = readFrom(options, (db, settings) => ({
    ...readReport(db, settings, { ...options, ...windowOf(options) }, Date.now()),
    resolverCoverage: resolverCoverage(db),
  }));
  const csv = options.csv && (options.csv === "curves" ? curvesCsv : clustersCsv)(result.clusters);
  await deliver(options, { result, csv, lines: summaryLines(result, options.search) });
}

export function windowOf({ hours, binHours, binMinutes, until }: ViewOptions): Window {
  if (hours === 0 || binHours === 0) throw new UserError("--hours and --bin-hours must be 1 or more");
  return { hours, until, binHours: binMinutes === undefined ? binHours : binMinutes / 60 };
}

/** Prints a result in the form that was asked for, or writes it to `--out`. */
export async function deliver(
  options: ViewOptions,
  { result, csv, lines }: { result: unknown; csv: string | undefined; lines: string[] },
): Promise<void> {
  if (!options.out) return csv ? void process.stdout.write(csv) : report(options, result, lines);
  await (csv ? writeText(options.out, csv) : writeJson(options.out, result));
  print(`Wrote ${options.out}`);
}

export function summaryLines(
  { platformHealth: health, events, clusters, windowHours, windowEnd, archive }: DriftReport,
  search?: string,
): string[] {
  const caveat = health.gated ? `. The figures may be incomplete (${health.reasons.join(", ")})` : "";
  return [
    `Received ${events.received} = ${events.stored} stored + ${events.filtered} filtered + ${events.rejected} rejected`,
    archive
      ? `An archive from ${timeText(archive.start)} to ${timeText(archive.end)} UTC${caveat}`
      : `Platform health: ${health.status}${caveat}`,
    ...clusters.length === 0
      ? [
        search
          ? "No claim has those words or that link"
          : `No claim spread in the ${windowHours} h up to ${timeText(windowEnd)} UTC`,
      ]
      : table([
        ["Cluster", "Posts", "Reposts", "Authors", "Burst", "Peak", "Claim"],
        ...clusters.map((cluster) => [
          cluster.id,
          cluster.postsInWindow,
          cluster.repostsInWindow,
          cluster.authors,
          cluster.burst?.score.toFixed(1) ?? "",
          cluster.peakBurst?.score.toFixed(1) ?? "",
          cluster.automation.singleAuthorHeavy ? "(mostly one author)" : excerpt(claimName(cluster)),
        ]),
      ]),
  ];
}
