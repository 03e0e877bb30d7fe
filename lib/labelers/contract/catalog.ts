import * as parse from "@/lib/config/parsers.ts";
import { UserError } from "@/lib/base/errors.ts";
import type { Environment } from "@/lib/config/env_file.ts";
import { type LoadedSettings, readSettings, withDatabasePath } from "@/lib/config/load.ts";
import {
  emitMode,
  RULE_SETTINGS,
  type Rules,
  SETTING_GROUPS,
  type Settings,
  type SettingTable,
} from "@/lib/config/settings.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { type Labeler, ruleIdOf, subjectOf } from "./labeler.ts";
import { checkCutOffs } from "./rubric.ts";

export type EmitMode = NonNullable<Settings["LABELER_EMIT_MODE"]>;

/** The installed labelers, and the settings that they bring. The first is the default one. */
export class Catalog {
  /** The settings that can change a verdict or a label. */
  readonly ruleSettings: SettingTable;
  /** Every setting, under the headings that the docs use. */
  readonly settingGroups: Record<string, SettingTable>;

  constructor(readonly all: readonly Labeler[]) {
    const names = all.map(({ name }) => name);
    this.ruleSettings = Object.assign({}, RULE_SETTINGS, ...all.map(({ ruleSettings }) => ruleSettings));
    this.settingGroups = {
      ...SETTING_GROUPS,
      Service: {
        LABELERS: {
          parser: parse.someOf(names),
          default: names[0],
          about: `Labelers that speak under this identity, from: ${names.join(", ")}.`,
        },
        ...SETTING_GROUPS.Service,
      },
      ...Object.fromEntries(all.map((labeler) => [`The ${labeler.name} labeler`, settingsOf(labeler)])),
    };
  }

  named(name: string): Labeler | undefined {
    return this.all.find((labeler) => labeler.name === name);
  }

  enabled({ LABELERS }: Pick<Settings, "LABELERS">): Labeler[] {
    return LABELERS.flatMap((name) => this.named(name) ?? []);
  }

  /** The labeler whose labels go on this DID or record URI. */
  ofUri(uri: string): Labeler | undefined {
    const { collection } = splitUri(uri);
    return this.all.find(({ collections, scope }) =>
      collection ? collections.includes(collection) : scope === "account"
    );
  }

  /** The subject that a DID or record URI belongs to. */
  locate(uri: string): { labeler: Labeler; subject: string } | undefined {
    const labeler = this.ofUri(uri);
    return labeler && { labeler, subject: subjectOf(labeler, splitUri(uri)) };
  }

  /** The rule settings alone, which unlike the rest are safe to publish. */
  rulesOf(settings: Rules): Rules {
    const names = Object.keys(this.ruleSettings) as (keyof Rules)[];
    return Object.fromEntries(names.map((name) => [name, settings[name]])) as Rules;
  }

  loadRules(environment: Environment): Rules {
    const rules = readSettings(this.ruleSettings, environment) as Rules;
    checkCutOffs(this.all, rules);
    return rules;
  }

  loadSettings(environment: Environment): LoadedSettings {
    const settings = readSettings(
      Object.assign({}, ...Object.values(this.settingGroups)),
      environment,
    ) as Settings;
    checkCutOffs(this.all, settings);
    const rules = this.all.flatMap(({ tiers }) => tiers.map(ruleIdOf));
    const unknown = Object.keys(settings.LABELER_RULE_BUDGETS).find((rule) => !rules.includes(rule));
    if (unknown) {
      throw new UserError(
        `LABELER_RULE_BUDGETS names "${unknown}". The rules are ${[...new Set(rules)].join(", ")}`,
      );
    }
    return withDatabasePath(settings, environment);
  }
}

export function emitModeOf(settings: Settings, { name, scope }: Labeler): EmitMode {
  const own = Reflect.get(settings, `${variableName(name)}_EMIT_MODE`) as EmitMode | undefined;
  const mode = own ?? settings.LABELER_EMIT_MODE;
  if (scope !== "stream") return mode ?? "emit";
  return mode === "quarantine" || (mode === "emit" && settings.LABELER_EMIT_CONFIRM) ? mode : "detect-only";
}

function settingsOf({ name, ruleSettings, settings }: Labeler): SettingTable {
  return {
    [`${variableName(name)}_EMIT_MODE`]: {
      parser: emitMode,
      aliases: [`LABELER_EMIT_MODE_${variableName(name)}`],
      about: `The emit mode of \`${name}\` alone.`,
    },
    ...ruleSettings,
    ...settings,
  };
}

function variableName(name: string): string {
  return name.toUpperCase().replaceAll("-", "_");
}
