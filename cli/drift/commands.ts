import { type Command, InvalidArgumentError, Option } from "commander";
import { subcommand, wholeNumber } from "@/cli/io/options.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import type { ClaimConfig } from "@/lib/drift/claims/config.ts";
import { readTime } from "@/lib/drift/input/times.ts";
import { DRIFT_SETTINGS } from "@/lib/drift/settings/table.ts";

async function claimConfig(): Promise<ClaimConfig> {
  const [{ readSettings }, { claimConfigOf }] = await Promise.all([
    import("@/lib/config/load.ts"),
    import("@/lib/drift/settings/configs.ts"),
  ]);
  return claimConfigOf(readSettings(DRIFT_SETTINGS, readEnvironment()));
}

function moment(text: string): number {
  const reading = readTime(text);
  if ("problem" in reading) {
    throw new InvalidArgumentError("Expected a time such as 2026-03-01 or 2026-03-01T09:30Z.");
  }
  return reading.time;
}

function onDatabase(parent: Command, name: string, description: string): Command {
  return subcommand(parent, name, description).option(
    "--db <file>",
    "an archive from replay --keep, in place of DB_PATH",
  );
}

/** Without `hours`, the window and its bins are fitted to what is shown. */
function withWindow(command: Command, hours?: number): Command {
  const unasked = hours ? "; all of an archive by default" : "; the claim's life by default";
  return command
    .option("--hours <n>", `length of the window${unasked}`, wholeNumber, hours)
    .option("--until <time>", "end of the window, in UTC (default: now)", moment)
    .option(
      "--bin-hours <n>",
      "length of a bin; longer by default in a long archive",
      wholeNumber,
      hours && 1,
    )
    .addOption(
      new Option("--bin-minutes <n>", "the same in minutes, from 5").argParser(wholeNumber).conflicts(
        "binHours",
      ),
    )
    .option("--out <file>", "write the JSON or CSV to a file");
}

function addListCommands(drift: Command): void {
  const list = (name: string, description: string, hours: number, top: number): Command =>
    withWindow(onDatabase(drift, name, description), hours)
      .option("--top <n>", "how many clusters", wholeNumber, top)
      .addOption(
        new Option("--sort <by>", "posts, burst now, or peak burst").choices(["volume", "burst", "peak"]),
      )
      .addOption(
        new Option("--csv [what]", "give CSV, of the clusters by default").choices(["clusters", "curves"]),
      )
      .action(async (...given) => {
        const command: Command = given.at(-1);
        const options = command.opts<{ top: number; json?: boolean }>();
        const isUnasked = (option: string): boolean => command.getOptionValueSource(option) === "default";
        const search = name === "search" ? command.args.join(" ") : undefined;
        await (await import("./report.ts")).run({
          ...options,
          search,
          ...isUnasked("hours") && { hours: undefined, defaultHours: hours },
          ...isUnasked("hours") && isUnasked("binHours") && { binHours: undefined },
          json: options.json || name === "report",
        });
      });
  list("report", "The top clusters with all their measures, as JSON", 24, 20);
  list("summary", "The top clusters, a line each", 1, 10);
  list("search", "The clusters with some words or a link", 336, 20).argument(
    "<words...>",
    "words, a pasted post or a link",
  );

  withWindow(
    onDatabase(drift, "show", "One cluster's measures, wordings and corrections"),
  )
    .argument("<cluster>", "its id", wholeNumber).option("--csv", "give its curve as CSV")
    .action(async (id, options) => (await import("./show.ts")).runShow(id, options));
  onDatabase(drift, "posts", "The URIs of a cluster's posts, to check it").argument(
    "<cluster>",
    "its id",
    wholeNumber,
  )
    .action(async (id, options) => (await import("./show.ts")).runPosts(id, options));
}

function addWatchCommands(drift: Command): void {
  const watch = drift.command("watch").description("Follow claims, and keep their clusters past retention");
  onDatabase(watch, "add", "Watch a claim, and show the clusters that match it").argument(
    "<text>",
    "the claim, as a sentence",
  )
    .option("--date <time>", "when it was fact-checked, which counts as a correction")
    .option("--url <address>", "the fact-check's page").option("--publisher <name>", "who checked it")
    .option("--rating <text>", "what they found")
    .action(async (text, options) => (await import("./watch.ts")).runAdd(text, options));
  onDatabase(watch, "import", "Watch the claims of ClaimReview fact-checks")
    .argument("<file>", "JSON, JSON Lines or a saved page; - is standard input")
    .action(async (file, options) => (await import("./watch.ts")).runImport(file, options));
  onDatabase(watch, "list", "The watched claims with their best matches, or one with all of its")
    .argument("[watch]", "its id", wholeNumber).option("--limit <n>", "how many watches", wholeNumber, 50)
    .action(async (id, options) => (await import("./watch.ts")).runList(id, options));
  onDatabase(watch, "remove", "Stop watching a claim").argument("<watch>", "its id", wholeNumber)
    .action(async (id, options) => (await import("./watch.ts")).runRemove(id, options));
}

export function addDriftCommands(program: Command): void {
  const drift = program.command("drift").description("Study claims, and check a claim configuration");
  addListCommands(drift);
  addWatchCommands(drift);

  subcommand(drift, "replay", "Cluster and judge an archive on its own clock")
    .argument(
      "<file>",
      "Jetstream events, or a CSV or JSON Lines table of text, time and author; - is standard input",
    )
    .option("--keep <file>", "keep the database, for --db and the dashboard")
    .option("--watch <file>", "ClaimReview fact-checks to match every post with")
    .option("--top <n>", "how many clusters", wholeNumber, 20)
    .option("--text-column <name>", "where a table has the text, if not under a usual name")
    .option("--time-column <name>", "the same for the time").option(
      "--author-column <name>",
      "and for the author",
    )
    .addOption(new Option("--date-order <order>", "how to read 01/02/2026").choices(["dmy", "mdy"]))
    .option("--encoding <name>", "such as windows-1252, if it is not UTF-8 or UTF-16")
    .action(async (file, options) => (await import("./replay.ts")).run(file, options));

  subcommand(drift, "cluster", "Cluster texts as the service would").argument(
    "<file>",
    "JSON Lines of {id, text}, with langs if known; - is standard input",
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
    .action(async (options) => (await import("./stability.ts")).run(options));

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
