/** The command line. A command's code is loaded only when it runs, so each needs only its own permissions. */
import { Command } from "commander";
import { runProgram } from "@/lib/process.ts";
import { VERSION } from "@/lib/version.ts";

const program = new Command("assay").version(VERSION).showHelpAfterError();

program.command("score")
  .description("Score records from files, with no network or database")
  .argument(
    "<files...>",
    "Tap events, Jetstream events, {uri, value} records or listRecords answers; - is standard input",
  )
  .option("--json", "print one JSON line for each subject")
  .action(async (files, options) => (await import("./score.ts")).run(files, options));

await runProgram(async () => void await program.parseAsync(Deno.args, { from: "user" }));
