/** Finds names that were probably meant to be something else. */
import leven from "leven";
import type { Environment } from "./env_file.ts";
import { type SettingTable, UNUSED_VARIABLES } from "./settings.ts";

/** Read by Tap, Compose, Deno or the host, which may share the file. */
const OF_OTHER_PROGRAMS = /^(TAP|COMPOSE|DENO|NODE|NPM|RAILWAY|FLY|VERCEL)_|^(NO_COLOR|TZ|[UG]ID)$/;

export function nearestName(
  name: string,
  candidates: string[],
): { name: string; distance: number } | undefined {
  return candidates.map((candidate) => ({ name: candidate, distance: slipsBetween(name, candidate) }))
    .sort((a, b) => a.distance - b.distance)[0];
}

/**
 * A name in `.env` is meant for Assay, so any unknown one gets a warning. The process's variables are mostly other
 * programs', so only one that is very like a setting does.
 */
export function mistypedWarnings(tables: SettingTable[], file: Environment, process: Environment): string[] {
  const known = tables.flatMap(Object.entries).flatMap(([name, { aliases = [] }]) => [name, ...aliases]);
  return Object.keys({ ...file, ...process }).flatMap((name) => {
    if (known.includes(name) || name in UNUSED_VARIABLES) return [];
    const isMeantForUs = name in file && !OF_OTHER_PROGRAMS.test(name);
    const nearest = nearestName(name, known);
    const allowed = isMeantForUs
      ? Math.max(1, name.length / 4)
      : name.length >= 12
      ? 2
      : name.length >= 6
      ? 1
      : -1;
    const likely = nearest && nearest.distance <= allowed
      ? nearest.name
      : isMeantForUs && known.find((candidate) => candidate.endsWith(`_${name}`));
    if (likely) return [`${name} is not a setting, and has no effect. Did you mean ${likely}?`];
    return isMeantForUs ? [`${name} in .env is not a setting, and has no effect. See docs/settings.md`] : [];
  });
}

/** Case is no slip, and two letters that changed places are one. */
function slipsBetween(first: string, second: string): number {
  const [a, b] = [first.toUpperCase(), second.toUpperCase()];
  const distance = leven(a, b);
  return distance === 2 && [...a].sort().join() === [...b].sort().join() ? 1 : distance;
}
