import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "@/lib/base/errors.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import type { Environment } from "./env_file.ts";
import type { Identity } from "./identity.ts";
import { type Setting, type Settings, UNUSED_VARIABLES, type ValuesOf } from "./settings.ts";

/** Settings with the database's place worked out. */
export type LoadedSettings = Settings & { DB_PATH: string };

/** Settings with an identity to sign as. */
export type Config = LoadedSettings & Identity;

/** Parses a table of settings, and reports every bad or missing value at once. */
export function readSettings<Table extends Record<string, Setting>>(
  table: Table,
  environment: Environment,
): ValuesOf<Table> {
  const values: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [name, setting] of Object.entries(table)) {
    const givenName = [name, ...setting.aliases ?? []].find((candidate) =>
      setting.emptyIsValue ? environment[candidate] !== undefined : environment[candidate]?.trim()
    );
    const text = givenName ? environment[givenName]?.trim() : setting.default;
    if (text === undefined) continue;
    const result = setting.parser.safeParse(text);
    if (result.success) values[name] = result.data;
    else {
      const found = setting.secret || text.includes("@") ? "" : `; found ${JSON.stringify(excerpt(text))}`;
      problems.push(`${givenName} must be ${result.error.issues[0]?.message}${found}`);
    }
  }
  if (problems.length > 0) throw new UserError(problems.join("\n"));
  return values as ValuesOf<Table>;
}

export function withDatabasePath<Given extends Settings>(
  settings: Given,
  environment: Environment,
): Given & LoadedSettings {
  // Where the older service kept its files is the persistent volume.
  const { LABELS_DB_PATH } = settings;
  const beside = join(dirname(LABELS_DB_PATH), "assay.db");
  const hasMoved = environment.LABELS_DB_PATH?.trim() || existsSync(LABELS_DB_PATH) || existsSync(beside);
  return { ...settings, DB_PATH: settings.DB_PATH ?? (hasMoved ? beside : join("data", "assay.db")) };
}

/** What an operator should know about variables left over from an older deployment. */
export function leftoverWarnings(environment: Environment): string[] {
  const warnings = Object.entries(UNUSED_VARIABLES)
    .filter(([name]) => environment[name]?.trim())
    .map(([name, reason]) => `${name} is no longer needed: ${reason}`);
  const host = environment.HOST?.trim() ?? "";
  if (/^(127\.|localhost$|::1$)/.test(host)) {
    warnings.push(
      `HOST=${host} keeps the whole service, XRPC included, off the network. Under orglabeler it hid only an ` +
        "inner port, so remove it unless a proxy on this machine forwards to PORT",
    );
  }
  return warnings;
}
