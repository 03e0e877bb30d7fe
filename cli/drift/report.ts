import { withDatabase } from "@/cli/io/commands_to_writer.ts";
import { type Output, print, report, table } from "@/cli/io/terminal.ts";
import { UserError } from "@/lib/base/errors.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { type DriftReport, readReport, type ReportWindow } from "@/lib/drift/report/report.ts";
import { driftSettingsOf } from "@/lib/drift/settings/table.ts";
import { resolverCoverage } from "@/lib/drift/store/identities.ts";
import { writeJson } from "./files.ts";

export async function run(options: Output & ReportWindow & { out?: string }): Promise<void> {
  if (Math.min(options.hours, options.binHours, options.top) < 1) {
    throw new UserError("--hours, --bin-hours and --top must be 1 or more");
  }
  const result = withDatabase((db, settings) => ({
    ...readReport(db, driftSettingsOf(settings), options, Date.now()),
    resolverCoverage: resolverCoverage(db),
  }));
  if (!options.out) return report(options, result, summaryLines(result));
  await writeJson(options.out, result);
  print(`Wrote ${options.out}`);
}

export function summaryLines(
  { platformHealth: health, events, clusters, windowHours }: DriftReport,
): string[] {
  return [
    `Received ${events.received} = ${events.stored} stored + ${events.filtered} filtered + ${events.rejected} rejected`,
    `Platform health: ${health.status}${
      health.gated ? `. The figures may be incomplete (${health.reasons.join(", ")})` : ""
    }`,
    ...clusters.length === 0 ? [`No claim spread in the last ${windowHours} h`] : table([
      ["Cluster", "Posts", "Authors", "Burst", "Claim"],
      ...clusters.map(({ id, postsInWindow, authors, burst, sample, automation }) => [
        id,
        postsInWindow,
        authors,
        burst?.score.toFixed(1) ?? "",
        automation.singleAuthorHeavy ? "(mostly one author)" : excerpt(sample ?? ""),
      ]),
    ]),
  ];
}
