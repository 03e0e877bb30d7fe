import { UserError } from "@/lib/errors.ts";
import { excerpt } from "@/lib/text/clean.ts";
import type { Environment } from "./env_file.ts";
import {
  RULE_SETTINGS,
  type Rules,
  type Setting,
  SETTINGS,
  type Settings,
  UNUSED_VARIABLES,
  type ValuesOf,
} from "./settings.ts";

/** The settings of a service that can start. */
export type Config = Settings & { DID: string; SIGNING_KEY: string; TAP_URL: string };

/** Parses a table of settings, and reports every bad or missing value at once. */
export function readSettings<Table extends Record<string, Setting>>(
  table: Table,
  environment: Environment,
  required: readonly (keyof Table)[] = [],
): ValuesOf<Table> {
  const values: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [name, setting] of Object.entries(table)) {
    const givenName = [name, ...setting.aliases ?? []].find((candidate) =>
      setting.emptyIsValue ? environment[candidate] !== undefined : environment[candidate]?.trim()
    );
    const text = givenName ? environment[givenName]?.trim() : setting.default;
    if (text === undefined) {
      if (required.includes(name)) problems.push(`${name} is not set. Set it in .env: ${setting.about}`);
      continue;
    }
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

export function loadConfig(environment: Environment): Config {
  return readSettings(SETTINGS, environment, ["DID", "SIGNING_KEY", "TAP_URL"]) as Config;
}

export function loadRules(environment: Environment): Rules {
  return readSettings(RULE_SETTINGS, environment);
}

/** The rule settings alone, which unlike the rest are safe to publish. */
export function rulesOf(settings: Rules): Rules {
  const names = Object.keys(RULE_SETTINGS) as (keyof Rules)[];
  return Object.fromEntries(names.map((name) => [name, settings[name]])) as Rules;
}

export function unusedVariableNotices(environment: Environment): string[] {
  return Object.entries(UNUSED_VARIABLES)
    .filter(([name]) => environment[name]?.trim())
    .map(([name, reason]) => `${name} is no longer needed: ${reason}`);
}
