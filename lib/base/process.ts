import { commandLine } from "./advice.ts";
import { UserError } from "./errors.ts";

/** Runs a program. A `UserError` ends it with its message alone and a failing exit status. */
export async function runProgram(program: () => Promise<void>): Promise<void> {
  try {
    await program();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    console.error("%s", error.message);
    Deno.exit(1);
  }
}

/** Resolves when the process is asked to end. Call it first, so that no signal is missed during start-up. */
export function stopRequested(): Promise<void> {
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
  return new Promise((resolve) =>
    signals.forEach((signal) => Deno.addSignalListener(signal, () => resolve()))
  );
}

/** For a program that takes none: `--help` describes it and anything else is refused, before it does any work. */
export function expectNoArguments(task: string, description: string): void {
  if (Deno.args.length === 0) return;
  const wantsHelp = Deno.args.some((argument) => argument === "--help" || argument === "-h");
  const usage = `Usage: ${commandLine(task)}\n\n${description}`;
  if (wantsHelp) console.log("%s", usage);
  else console.error("%s", `${task} takes no arguments, but was given ${Deno.args.join(" ")}\n\n${usage}`);
  Deno.exit(wantsHelp ? 0 : 1);
}
