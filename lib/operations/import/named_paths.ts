import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UserError } from "@/lib/base/errors.ts";
import type { Environment } from "@/lib/config/env_file.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import { nearestName } from "@/lib/config/mistyped.ts";
import { headSeq } from "@/lib/store/labels/log.ts";
import { openAsItIs } from "@/lib/store/open.ts";
import { hasImported } from "./labels.ts";

/**
 * Refuses an older database that is named but missing while it can still be imported, since the first label given
 * out without it would rule that out for good. A local identity's labels have no subscribers to lose.
 */
export function checkNamedPaths(settings: LoadedSettings, environment: Environment): void {
  const name = existsSync(settings.LABELS_DB_PATH) ? "ACTIVITY_DB_PATH" : "LABELS_DB_PATH";
  const path = settings[name];
  if (!settings.DID || !environment[name]?.trim() || existsSync(path) || isInUse(settings.DB_PATH)) return;
  const likely = similarFile(path);
  throw new UserError(
    `${name} is ${path}, but there is no file at ${resolve(path)}. ${
      likely ? `Did you mean ${likely}? ` : ""
    }` +
      "It cannot be imported once labels have been given out. Correct the path, or remove " +
      `${name}${
        name === "LABELS_DB_PATH" ? ` and set DB_PATH=${settings.DB_PATH}` : ""
      } if there is nothing to import`,
  );
}

function isInUse(path: string): boolean {
  if (!existsSync(path)) return false;
  using db = openAsItIs(path);
  return db.value<number>("PRAGMA user_version") !== 0 && (hasImported(db) || headSeq(db) > 0);
}

function similarFile(path: string): string | undefined {
  try {
    const nearest = nearestName(basename(path), readdirSync(dirname(path)));
    return nearest && nearest.distance <= 2 ? join(dirname(path), nearest.name) : undefined;
  } catch {
    return undefined;
  }
}
