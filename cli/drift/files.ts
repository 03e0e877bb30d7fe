import { dirname } from "node:path";
import { inputName, readInput, userPath } from "@/cli/io/input.ts";
import { printNotice } from "@/cli/io/terminal.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { readDocuments } from "@/lib/labelers/offline/documents.ts";

/**
 * Hands each JSON value of a file to `take`, which returns what is wrong with it, if anything. A bad line is
 * named and sets the exit status, and the rest are still read. Returns how many were bad.
 */
export async function forEachLine(
  path: string,
  take: (value: unknown) => string | void,
  { limit = Infinity }: { limit?: number } = {},
): Promise<number> {
  let bad = 0;
  for (const document of readDocuments(await readInput(path))) {
    if (limit-- <= 0) break;
    const problem = "problem" in document ? document.problem : take(document.value);
    if (!problem) continue;
    printNotice(`${inputName(path)}: line ${document.line}: ${problem}`);
    Deno.exitCode = 1;
    bad++;
  }
  return bad;
}

export async function readJson(path: string): Promise<unknown> {
  const { lines } = await readInput(path);
  try {
    return JSON.parse(lines.join("\n"));
  } catch (error) {
    throw new UserError(`${inputName(path)}: Not valid JSON: ${describeError(error)}`);
  }
}

export function writeJson(path: string, value: unknown): Promise<void> {
  return writeText(path, `${JSON.stringify(value, null, 2)}\n`);
}

export async function writeText(path: string, text: string): Promise<void> {
  try {
    await Deno.mkdir(dirname(userPath(path)), { recursive: true });
    await Deno.writeTextFile(userPath(path), text);
  } catch (error) {
    throw new UserError(`${path}: Cannot be written: ${describeError(error)}`);
  }
}
