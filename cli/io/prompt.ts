import process from "node:process";
import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { UserError } from "@/lib/base/errors.ts";

/** Asks at the terminal. Without one, it fails with `otherwise`, which says how else to give the value. */
export async function ask(
  question: string,
  { otherwise, isSecret = false }: { otherwise: string; isSecret?: boolean },
): Promise<string> {
  if (!Deno.stdin.isTerminal()) throw new UserError(otherwise);
  const output = isSecret ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr;
  const terminal = createInterface({ input: process.stdin, output, terminal: true });
  terminal.on("SIGINT", () => {
    terminal.close();
    Deno.exit(130);
  });
  try {
    if (isSecret) process.stderr.write(`${question}: `);
    // Ctrl-D closes the input and leaves the question unanswered.
    const closed = new Promise<string>((resolve) => terminal.once("close", () => resolve("")));
    const answer = await Promise.race([terminal.question(`${question}: `).catch(() => ""), closed]);
    if (answer.trim() === "") throw new UserError(otherwise);
    return isSecret ? answer : answer.trim();
  } finally {
    terminal.close();
    if (isSecret) process.stderr.write("\n");
  }
}

/** Asks a person before something that is hard to undo. A script is not asked. */
export async function confirm(warning: string, { yes }: { yes?: boolean }): Promise<void> {
  if (yes || !Deno.stdin.isTerminal() || !Deno.stderr.isTerminal()) return;
  const otherwise = "Nothing was changed";
  console.error("%s", warning);
  if (!/^y(es)?$/i.test(await ask("Go on? [y/N]", { otherwise }))) throw new UserError(otherwise);
}
