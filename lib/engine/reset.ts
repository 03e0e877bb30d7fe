import type { Config, LoadedSettings } from "@/lib/config/load.ts";
import { disownImported } from "@/lib/decide/subjects.ts";
import { forgetAllRecords } from "@/lib/facts/records.ts";
import { forgetAllUrlChecks } from "@/lib/facts/url_checks.ts";
import { LABELERS } from "@/lib/judge/registry.ts";
import { logger } from "@/lib/log.ts";
import { backUp } from "@/lib/store/backup.ts";
import type { Database } from "@/lib/store/database.ts";
import { readMeta, removeMeta, writeMeta } from "@/lib/store/meta.ts";
import { restartBackfill } from "@/lib/sync/discovery.ts";
import { createContext } from "./context.ts";
import { markAll } from "./marking.ts";
import { checkOwner, ownerOf } from "./ownership.ts";

/**
 * Forgets the records and lists every account again. The label log stays, so subscribers keep their
 * cursors; a label whose records do not come back is negated. Returns the path of the backup.
 */
export function reset(db: Database, settings: LoadedSettings): string {
  const backup = backUp(db);
  db.transaction(() => {
    const context = createContext(db, { ...settings, DID: ownerOf(db)?.DID ?? "" });
    for (const step of [forgetAllRecords, forgetAllUrlChecks, disownImported, restartBackfill]) step(db);
    for (const labeler of Object.values(LABELERS)) markAll(context, labeler, "reset");
  });
  return backup;
}

/** `RESET_DB` acts once, and again only after a start without it. */
export function resetIfAsked(db: Database, config: Config): void {
  if (!config.RESET_DB) return removeMeta(db, "reset_done");
  checkOwner(db, config);
  const log = logger("reset");
  if (readMeta(db, "reset_done")) return log.warn("RESET_DB has already acted. Remove it");
  if (ownerOf(db)) {
    log.warn("RESET_DB: the records were forgotten and the label log kept", { backup: reset(db, config) });
  }
  writeMeta(db, "reset_done", "true");
}
