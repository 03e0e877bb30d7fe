/** Puts the labelers together and plugs the observatory in. The service, its workers and the commands share this. */
import { type Environment, readEnvFile, readEnvironment } from "@/lib/config/env_file.ts";
import { identityFor } from "@/lib/config/identity.ts";
import { type Config, leftoverWarnings, type LoadedSettings } from "@/lib/config/load.ts";
import { mistypedWarnings } from "@/lib/config/mistyped.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { driftPlugin } from "@/lib/drift/plugin.ts";
import type { Assembly } from "@/lib/engine/context/context.ts";
import { Catalog } from "@/lib/labelers/contract/catalog.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";

export const CATALOG: Catalog = new Catalog([...RECORD_LABELERS, driftPlugin.labeler]);

export const ASSEMBLY: Assembly = { catalog: CATALOG, plugin: driftPlugin };

export function loadSettings(environment: Environment): LoadedSettings {
  return CATALOG.loadSettings(environment);
}

/** Makes a local identity if none is set and none was made before. */
export function loadConfig(environment: Environment): Config {
  const settings = loadSettings(environment);
  return { ...settings, ...identityFor(settings) };
}

export function loadRules(environment: Environment): Rules {
  return CATALOG.loadRules(environment);
}

export function typoWarnings(): string[] {
  return mistypedWarnings(Object.values(CATALOG.settingGroups), readEnvFile(), Deno.env.toObject());
}

/** What is set for this process but does not do what was probably meant. */
export function settingWarnings(): string[] {
  return [...typoWarnings(), ...leftoverWarnings(readEnvironment())];
}
