import process from "node:process";
import stringWidth from "string-width";
import { printable } from "@/lib/base/text/clean.ts";

// A reader such as `head` may leave early, which is not a failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  Deno.exit();
});

/** Record text may hold escape sequences, so every line is made printable. */
export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** For whatever must not mix with a command's result. */
export function printNotice(line: string): void {
  console.error("%s", printable(line));
}

/** Lines with aligned columns. Numbers go to the right. */
export function table(rows: (string | number)[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, at) => widths[at] = Math.max(widths[at] ?? 0, stringWidth(`${cell}`)));
  }
  return rows.map((row) =>
    row.map((cell, at) => {
      const padding = " ".repeat((widths[at] ?? 0) - stringWidth(`${cell}`));
      return typeof cell === "number" ? `${padding}${cell}` : `${cell}${padding}`;
    }).join("  ").trimEnd()
  );
}

export interface Output {
  json?: boolean;
}

/** Prints a command's result in the form that was asked for. */
export function report({ json }: Output, value: unknown, lines: string[]): void {
  if (json) printJson(value);
  else print(...lines);
}
