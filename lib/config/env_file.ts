// Every program reads its settings through this file, before it loads anything that needs the network.
import "@/lib/base/older_deno.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { writePrivateFile } from "@/lib/base/files.ts";
import { decodeText } from "@/lib/base/text/decode.ts";

export type Environment = Record<string, string | undefined>;

const ASSIGNMENT = /^\s*(?:export\s+)?([A-Za-z_][\w.-]*)\s*=\s*(.*)$/;

/** The process's variables, on top of those in the `.env` file if there is one. */
export function readEnvironment(path = ".env"): Environment {
  return { ...readEnvFile(path), ...Deno.env.toObject() };
}

export function readEnvFile(path = ".env"): Environment {
  return parseEnvLines(readEnvLines(path), path);
}

export function readEnvLines(path: string): string[] {
  let bytes: Uint8Array;
  try {
    bytes = Deno.readFileSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return [];
    throw new UserError(`Cannot read ${path}: ${describeError(error)}`);
  }
  const { lines, undecodable } = decodeText(bytes);
  const damaged = [...undecodable].find((number) => !lines[number - 1]?.trimStart().startsWith("#"));
  if (damaged) throw new UserError(`${path} line ${damaged} is not valid UTF-8. Save the file as UTF-8`);
  return lines;
}

/** Not `parseEnv`, which Deno 2.5 lacks, and which skips a line it cannot read, so that a typo becomes a default. */
export function parseEnvLines(lines: string[], path: string): Environment {
  const statements: { name: string; text: string }[] = [];
  let open: { quote: string; line: number; statement: { text: string } } | undefined;
  for (const [index, line] of lines.entries()) {
    if (open) {
      open.statement.text += `\n${line}`;
      if (line.includes(open.quote)) open = undefined;
    } else if (!/^\s*(#|$)/.test(line)) {
      const [, name, value = ""] = ASSIGNMENT.exec(line) ?? [];
      if (!name) throw new UserError(`${path} line ${index + 1} is not NAME=value or a # comment`);
      const statement = { name, text: value };
      statements.push(statement);
      const quote = /^["'`]/.exec(value)?.[0];
      if (quote && !value.includes(quote, 1)) open = { quote, line: index + 1, statement };
    }
  }
  if (open) throw new UserError(`${path} line ${open.line} opens a quote that is never closed`);
  return Object.fromEntries(statements.map(({ name, text }) => [name, valueOf(text)]));
}

function valueOf(text: string): string {
  const [, quote, quoted = ""] = /^(["'`])(.*?)\1/s.exec(text) ?? [];
  if (!quote) return text.replace(/#.*/, "").trim();
  return quote === '"' ? quoted.replaceAll("\\n", "\n") : quoted;
}

/** Sets variables in a `.env` file that only its owner can read, and keeps its other lines. */
export function updateEnvFile(path: string, values: Record<string, string>): void {
  const lines = readEnvLines(path);
  while (lines.at(-1) === "") lines.pop();
  for (const [name, value] of Object.entries(values)) {
    const line = `${name}=${/^[\w:/.@%-]*$/.test(value) ? value : `'${value}'`}`;
    const places = lines.flatMap((old, index) => ASSIGNMENT.exec(old)?.[1] === name ? [index] : []);
    for (const index of places.length > 0 ? places : [lines.length]) lines[index] = line;
  }
  writePrivateFile(path, `${lines.join("\n")}\n`);
}
