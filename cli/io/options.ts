import { type Command, InvalidArgumentError } from "commander";

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("Expected a whole number.");
  return Number(text);
}

export function subcommand(parent: Command, name: string, description: string): Command {
  return parent.command(name).description(description).option("--json", "print the result as JSON");
}
