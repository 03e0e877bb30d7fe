import { printable } from "@/lib/base/text/clean.ts";

type Level = "info" | "warn" | "error";
export type LogFields = Record<string, string | number | boolean | null | undefined>;
export type Logger = Record<Level, (message: string, fields?: LogFields) => void>;

/** Writes plain lines to a terminal and JSON lines anywhere else. */
export function logger(component: string): Logger {
  const at = (level: Level) => (message: string, fields: LogFields = {}): void => {
    const time = new Date().toISOString();
    const line = Deno.stdout.isTerminal()
      ? plainLine(`${time.slice(11, 19)} ${level.padEnd(5)} ${message}`, fields)
      : JSON.stringify({ time, level, component, message, ...fields });
    (level === "info" ? console.log : console.error)("%s", line);
  };
  return { info: at("info"), warn: at("warn"), error: at("error") };
}

function plainLine(start: string, fields: LogFields): string {
  const pairs = Object.entries(fields).filter(([, value]) => value !== undefined);
  return printable([start, ...pairs.map(([name, value]) => `${name}=${value}`)].join(" "));
}
