import type { Command } from "commander";
import { subcommand, wholeNumber } from "@/cli/io/options.ts";

const held = (): Promise<typeof import("./review_quarantine.ts")> => import("./review_quarantine.ts");
const pins = (): Promise<typeof import("./review_pins.ts")> => import("./review_pins.ts");
const appeals = (): Promise<typeof import("./review_appeals.ts")> => import("./review_appeals.ts");

const SUBJECT = "a handle, DID or record URI";
const ACCOUNT = "a handle or DID";
const EXPIRES = ["--expires <when>", 'a date, or a span such as 12h or "30 days"'] as const;
const REPLY = ["--reply <text>", "for the sender of an appeal"] as const;

function listing(parent: Command, description: string, name = "list"): Command {
  return subcommand(parent, name, description).option("--limit <n>", "the most to list", wholeNumber, 50)
    .option("--offset <n>", "how many to skip", wholeNumber);
}

function onItem(parent: Command, name: string, description: string): Command {
  return subcommand(parent, name, description).argument("<id>", "from the list", wholeNumber);
}

function withHeldFilters(command: Command): Command {
  return command.option("--labeler <name>", "only this labeler's").option("--rule <id>", "only this rule's")
    .option("--held-by <reason>", "only what mass-change, emit-mode or budget:RULE holds");
}

export function addReviewCommands(program: Command): void {
  addQuarantine(program.command("quarantine").description("Review decisions that were withheld"));
  addOverride(program.command("override").description("Pin a tier, or mark an account as a test"));
  addAppeals(
    program.command("appeals").description("Answer appeals and reports, and read the moderators' log"),
  );
}

function addQuarantine(parent: Command): void {
  withHeldFilters(listing(parent, "List them, newest first"))
    .action(async (options) => (await held()).listQuarantine(options));
  onItem(parent, "show", "Show one, with both verdicts")
    .action(async (id, options) => (await held()).showQuarantined(id, options));
  const actions = [["release", "Publish those that are still current"], [
    "reject",
    "Keep them unpublished",
  ]] as const;
  for (const [action, description] of actions) {
    withHeldFilters(subcommand(parent, action, description))
      .argument("[ids...]", "from the list")
      .option("--all", "everything in quarantine that matches the filters")
      .option("--up-to <n>", "from the list: leave alone what was held after it", wholeNumber)
      .action(async (ids: string[], options) => (await held()).review(action, ids, options));
  }
}

function addOverride(parent: Command): void {
  subcommand(parent, "set", "Pin a tier").alias("pin").argument("<subject>", SUBJECT)
    .argument("<tier>", "a label value, or none for a post")
    .requiredOption("--reason <text>", "shown in public, beside the label")
    .option(...EXPIRES)
    .action(async (subject, tier, options) => (await pins()).pin(subject, tier, options));
  subcommand(parent, "lift", "Let the rules decide again").argument("<subject>", SUBJECT)
    .action(async (subject, options) => (await pins()).lift(subject, options));
  listing(parent, "List the pins in force").option("--tier <tier>", "only those to this tier")
    .option("--account <account>", "only this account's")
    .action(async (options) => (await pins()).listPins(options));
  subcommand(parent, "mark", "Mark accounts as tests, with their present and future records")
    .argument("<accounts...>", "handles or DIDs").option(
      "--reason <text>",
      "shown in public, beside the labels",
    )
    .action(async (accounts, options) => (await pins()).mark("mark", accounts, options));
  subcommand(parent, "unmark", "Lift test marks").argument("<accounts...>", "handles or DIDs")
    .action(async (accounts, options) => (await pins()).mark("unmark", accounts, options));
  listing(parent, "List the accounts that are marked as tests", "marks")
    .action(async (options) => (await pins()).listMarks(options));
}

function addAppeals(parent: Command): void {
  listing(parent, "List the open ones, oldest first").option("--all", "resolved and muted ones too")
    .option("--state <state>", "open, resolved, muted or all").option("--kind <kind>", "appeal or report")
    .option("--subject <subject>", SUBJECT)
    .action(async (options) => (await appeals()).listAppeals(options));
  onItem(parent, "show", "Show one, with the verdict that it disputes")
    .action(async (id, options) => (await appeals()).showAppeal(id, options));
  onItem(parent, "grant", "Pin the subject's tier, and close it")
    .argument("[tier]", "by default, the one that show names").option(...REPLY)
    .option("--reason <text>", "shown in public, beside the label").option(...EXPIRES)
    .action(async (id, tier, options) => (await appeals()).grant(id, tier, options));
  const closings = [["decline", "Close it, and keep the label"], [
    "resolve",
    "Close it with no decision",
  ]] as const;
  for (const [action, description] of closings) {
    onItem(parent, action, description).argument("[note]", "for moderators only", "").option(...REPLY)
      .action(async (id, note, options) => (await appeals()).close(action, id, note, options));
  }
  const mutings = [["mute", "Keep a reporter's reports out of the queue"], [
    "unmute",
    "Let them in again",
  ]] as const;
  for (const [action, description] of mutings) {
    subcommand(parent, action, description).argument("<account>", ACCOUNT)
      .action(async (account, options) => (await appeals()).mute(action, account, options));
  }
  listing(parent, "List the muted reporters", "mutes").action(async (options) =>
    (await appeals()).listMuted(options)
  );
  listing(parent, "List what moderators did, newest first", "log").option(
    "--actor <who>",
    "as the log names them",
  )
    .option("--action <name>", "such as grant or release").option("--subject <subject>", SUBJECT)
    .action(async (options) => (await appeals()).showLog(options));
  subcommand(parent, "status", "Show how much is waiting, and since when")
    .action(async (options) => (await appeals()).showStatus(options));
  subcommand(parent, "test-webhook", "Have the service send a test message to NOTIFY_WEBHOOK_URL")
    .action(async (options) => (await appeals()).testWebhook(options));
}
