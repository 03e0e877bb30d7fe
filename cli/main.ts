/** The command line. A command's code is loaded only when it runs, so each needs only its own permissions. */
import { Command } from "commander";
import { addDriftCommands } from "@/cli/drift/commands.ts";
import { didKey } from "@/cli/io/did_key.ts";
import { progressLines } from "@/cli/io/progress.ts";
import { runProgram } from "@/lib/base/process.ts";
import { listenToProgress } from "@/lib/base/progress.ts";
import { VERSION } from "@/lib/base/version.ts";
import { addReviewCommands } from "./review_commands.ts";

const program = new Command("assay").version(VERSION).showHelpAfterError();

/** `start`, `doctor` and `audit` do these things in their own way. */
const SHOW_PROGRESS = ["score", "import", "rescore", "backup", "restore", "reset"];
const WARN_OF_TYPOS = [...SHOW_PROGRESS, "setup", "set-labels"];

program.hook("preSubcommand", (_program, command) => {
  command.hook("preAction", async () => {
    if (WARN_OF_TYPOS.includes(command.name())) {
      const { typoWarnings } = await import("@/lib/operations/assembly/assembly.ts");
      for (const warning of typoWarnings()) console.error("%s", `Warning: ${warning}`);
    }
    if (SHOW_PROGRESS.includes(command.name())) {
      listenToProgress(progressLines((line) => console.error("%s", line)));
    }
  });
});

program.command("start").description("Run the labeler").action(async () => void await import("@/main.ts"));

program.command("demo").description("Run the labeler against a sample network on loopback")
  .action(async () => void await import("@/demo/main.ts"));

program.command("score")
  .description("Score records from files, with no network or database")
  .argument(
    "<files...>",
    "Tap events, Jetstream events, {uri, value} records or listRecords answers; - is standard input",
  )
  .option("--json", "print one JSON line for each subject")
  .action(async (files, options) => (await import("./score.ts")).run(files, options));

program.command("setup")
  .description("Register an account as a labeler, publish its label definitions, and write .env")
  .argument("[handle]", "the labeler account's handle or DID")
  .argument("[password]", "its main password; asked for if left out")
  .argument("[endpoint]", "this service's public address")
  .argument("[token]", "the same as --token")
  .option("--token <token>", "the token that an earlier run had e-mailed")
  .action(async (handle, password, endpoint, token, options) =>
    (await import("./setup.ts")).setup({ handle, password, endpoint, token: options.token ?? token })
  );

program.command("set-labels")
  .description("Publish the label definitions of the enabled labelers")
  .argument("[handle]", "the labeler account's handle or DID")
  .argument("[password]", "an app password will do; asked for if left out")
  .option("--overwrite", "discard edits that were made to the published definitions")
  .action(async (handle, password, options) =>
    (await import("./setup.ts")).setLabels({ handle, password }, options)
  );

program.command("doctor")
  .description("Check the settings, the database, the source and the public identity")
  .option("--json", "print the checks as JSON")
  .action(async (options) => (await import("./doctor.ts")).run(options));

program.command("import")
  .description("Take over orglabeler's or Hyperlabel's databases, without changing them")
  .requiredOption("--labels <file>", "its labels.db")
  .option("--activity <file>", "its activity-log.db")
  .option("--dry-run", "list the tiers that would change, and write nothing")
  .option("--json", "print the report as JSON")
  .action(async (options) => (await import("./import.ts")).run(options));

program.command("reset")
  .description("Back up, then fetch every record again. The label log and the ledger stay")
  .option("-y, --yes", "do not ask first on a terminal")
  .option("--json", "print the backup's path as JSON")
  .action(async (options) => (await import("./reset.ts")).run(options));

program.command("backup")
  .description("Copy the database in one consistent state, even while the service runs")
  .argument("[file]", "a new file; by default one in backups/ beside the database")
  .option("--json", "print the path as JSON")
  .action(async (file, options) => (await import("./backup.ts")).backup(file, options));

program.command("restore")
  .description(
    "Check a backup, put it in the database's place, and move the sequence past what subscribers have seen",
  )
  .argument("<file>", "the backup")
  .option("--key <did:key>", "an earlier key of yours, if the backup is signed with it", didKey)
  .option("-y, --yes", "do not ask first on a terminal")
  .option("--json", "print the result as JSON")
  .action(async (file, options) => (await import("./backup.ts")).restore(file, options));

program.command("verify")
  .description("Check one receipt: its hashes, its signatures, and that the rules give the same verdict")
  .argument("<url-or-file>", "an /api/receipts/ID address, or a saved answer from one")
  .option("--key <did:key>", "the key that must have signed it", didKey)
  .option("--resolve", "take that key from the labeler's DID document, and ask each record's PDS for a proof")
  .option("--head <file-or-url>", "check that it is in the same ledger as this saved head; needs its address")
  .option("--strict", "fail on anything that was not recomputed")
  .option("--json", "print the checks as JSON")
  .action(async (source, options) => (await import("./verify.ts")).run(source, options));

program.command("audit")
  .description("Check the whole ledger and label log, and replay every decision")
  .option("--head <file-or-url>", "a saved answer of /api/ledger/head, which the ledger must extend")
  .option("--json", "print the result as JSON")
  .action(async (options) => (await import("./audit.ts")).run(options));

program.command("follow")
  .description("Check over HTTP, with no database, that a labeler's ledger extends a saved head")
  .argument("<url>", "the labeler's address")
  .option("--head <file-or-url>", "a saved answer of /api/ledger/head; without one, start at the first entry")
  .option("--save <file>", "where to write the new head if all is well; it may be the same file")
  .option("--key <did:key>", "the key that must have signed the new head", didKey)
  .option("--resolve", "take that key from the labeler's DID document")
  .option("--json", "print the result as JSON")
  .action(async (url, options) => (await import("./follow.ts")).run(url, options));

program.command("rescore")
  .description("Judge all stored subjects under the current code and settings")
  .option("--dry-run", "show what would change, and write nothing")
  .option("--json", "print the changes as JSON")
  .action(async (options) => (await import("./rescore.ts")).run(options));

program.command("eval")
  .description("Measure the judgement on the bundled sets and on a folder of real data")
  .argument("[folder]", "see docs/evaluation.md for its files")
  .option("--json", "print the figures as JSON")
  .option("--show", "list the items that were judged wrongly")
  .action(async (folder, options) => (await import("./eval.ts")).run(folder, options));

addReviewCommands(program);
addDriftCommands(program);

// A host puts its start command after the image's entry point, and that command may name the program again.
const repeated = [["deno", "task"], ["assay"]].find((words) =>
  words.every((word, at) => Deno.args[at] === word)
);

await runProgram(async () =>
  void await program.parseAsync(Deno.args.slice(repeated?.length), { from: "user" })
);
