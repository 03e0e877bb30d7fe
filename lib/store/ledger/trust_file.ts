/**
 * What this installation trusts, kept beside the database so that someone who has only the database cannot add to it:
 * the public keys that it has signed with, and the head of an import that was made with no key. One a line.
 */
import { existsSync } from "node:fs";
import { writePrivateFile } from "@/lib/base/files.ts";
import { decodeText } from "@/lib/base/text/decode.ts";
import type { LedgerHead } from "./ledger.ts";

export function trustFilePath(databasePath: string): string {
  return `${databasePath}.trusted`;
}

/** `undefined` where there is no such file, as when the database was moved by itself. */
export function readTrusted(databasePath: string): string[] | undefined {
  const path = trustFilePath(databasePath);
  if (databasePath === ":memory:" || !existsSync(path)) return undefined;
  return decodeText(Deno.readFileSync(path)).lines.map((line) => line.trim()).filter(Boolean);
}

export function addTrusted(databasePath: string, line: string): void {
  const lines = readTrusted(databasePath) ?? [];
  if (databasePath === ":memory:" || lines.includes(line)) return;
  writePrivateFile(trustFilePath(databasePath), [...lines, line, ""].join("\n"));
}

export function importLine({ hash }: LedgerHead): string {
  return `import:${hash}`;
}
