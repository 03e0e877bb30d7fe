import type { Command } from "commander";
import { subcommand, wholeNumber } from "@/cli/io/options.ts";

const load = (): Promise<typeof import("./review.ts")> => import("./review.ts");

function listing(parent: Command, description: string): Command {
  return subcommand(parent, "list", description).option("--limit <n>", "the most to list", wholeNumber, 50);
}

export function addReviewCommands(program: Command): void {
  const quarantine = program.command("quarantine").description("Review decisions that were withheld");
  listing(quarantine, "List them, newest first").action(async (options) =>
    (await load()).listQuarantine(options)
  );
  subcommand(quarantine, "show", "Show one, with its verdict").argument("<id>", "from the list", wholeNumber)
    .action(async (id, options) => (await load()).showQuarantined(id, options));
  for (
    const [action, description] of [["release", "Publish those that are still current"], [
      "reject",
      "Keep them unpublished",
    ]] as const
  ) {
    subcommand(quarantine, action, description)
      .argument("[ids...]", "from the list")
      .option("--all", "everything in quarantine that matches the filters")
      .option("--labeler <name>", "only this labeler's")
      .option("--rule <id>", "only this rule's")
      .action(async (ids: string[], options) => (await load()).review(action, ids, options));
  }

  const override = program.command("override").description("Pin a tier, or lift a pin");
  subcommand(override, "set", "Pin a tier").alias("pin").argument("<subject>", "a DID or record URI")
    .argument("<tier>", "a label value")
    .requiredOption("--reason <text>", "shown in public, beside the label")
    .option("--expires <when>", "an ISO 8601 date, or a span such as 12h or 7d")
    .action(async (subject, tier, options) => (await load()).pin(subject, tier, options));
  subcommand(override, "lift", "Let the rules decide again").argument("<subject>", "a DID or record URI")
    .action(async (subject, options) => (await load()).lift(subject, options));
  listing(override, "List the pins in force").action(async (options) => (await load()).listPins(options));

  const appeals = program.command("appeals").description("Review reports and appeals");
  listing(appeals, "List the open ones, oldest first").option("--all", "resolved ones too")
    .action(async (options) => (await load()).listAppeals(options));
  subcommand(appeals, "resolve", "Close one. To change its label, use override").argument(
    "<id>",
    "from the list",
    wholeNumber,
  )
    .argument("[note]", "what was decided", "")
    .action(async (id, note, options) => (await load()).resolve(id, note, options));
}
