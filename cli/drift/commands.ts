import type { Command } from "commander";
import { subcommand, wholeNumber } from "@/cli/io/options.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import type { ClaimConfig } from "@/lib/drift/claims/config.ts";
import { DRIFT_SETTINGS } from "@/lib/drift/settings/table.ts";

async function claimConfig(): Promise<ClaimConfig> {
  const [{ readSettings }, { claimConfigOf }] = await Promise.all([
    import("@/lib/config/load.ts"),
    import("@/lib/drift/settings/configs.ts"),
  ]);
  return claimConfigOf(readSettings(DRIFT_SETTINGS, readEnvironment()));
}

export function addDriftCommands(program: Command): void {
  const drift = program.command("drift").description("Report on claims, and check a claim configuration");

  for (
    const [name, description, hours, top] of [[
      "report",
      "The top clusters with all their measures, as JSON",
      24,
      20,
    ], ["summary", "The top clusters, a line each", 1, 10]] as const
  ) {
    subcommand(drift, name, description)
      .option("--hours <n>", "length of the window", wholeNumber, hours)
      .option("--bin-hours <n>", "length of a bin", wholeNumber, 1)
      .option("--top <n>", "how many clusters", wholeNumber, top)
      .option("--out <file>", "write the JSON to a file")
      .action(async (options) =>
        (await import("./report.ts")).run({ ...options, json: options.json || name === "report" })
      );
  }

  subcommand(drift, "replay", "Run saved Jetstream events through the pipeline, in a throwaway database")
    .argument("<file>", "JSON Lines; - is standard input")
    .action(async (file, options) => (await import("./replay.ts")).run(file, options));

  subcommand(drift, "cluster", "Cluster texts as the service would").argument(
    "<file>",
    "JSON Lines of {id, text}; - is standard input",
  )
    .action(async (file, options) => (await import("./cluster.ts")).run(file, options, await claimConfig()));

  subcommand(drift, "seed", "Add Labelwatch's most labelled accounts to those whose PDS is resolved")
    .requiredOption("--labelwatch-db <file>", "opened read-only")
    .option("--days <n>", "how far back to count labels", wholeNumber, 7)
    .option("--limit <n>", "the most accounts", wholeNumber, 10_000)
    .option("--dry-run", "count them, and write nothing")
    .action(async (options) => (await import("./seed.ts")).run(options));

  drift.command("stability-test").description("Measure how often a trivial edit changes a text's cluster")
    .requiredOption("--input <file>", "JSON Lines with a text field")
    .option("--out <file>", "where the report goes")
    .option("--limit <n>", "the most texts to read")
    .action(async (options) => (await import("./stability.ts")).run(options, await claimConfig()));

  const release = drift.command("release").description(
    "Take a claim configuration from a passing test to production",
  );
  release.command("quarantine").description("Make a manifest from a stability report")
    .requiredOption("--report <file>", "from stability-test").option(
      "--out <file>",
      "where the manifest goes",
    )
    .option("--force", "write it even though the report failed")
    .action(async (options) => (await import("./release.ts")).runQuarantine(options));
  release.command("promote").description("Promote a passing manifest, for DRIFT_MANIFEST")
    .requiredOption("--in <file>", "from release quarantine").option(
      "--out <file>",
      "where the manifest goes",
    )
    .action(async (options) => (await import("./release.ts")).runPromote(options));
}
