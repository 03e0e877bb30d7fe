import { logger } from "@/lib/base/log.ts";
import type { Config, LoadedSettings } from "@/lib/config/load.ts";
import { createContext } from "@/lib/engine/context/context.ts";
import { markAll } from "@/lib/engine/facts/marking.ts";
import { checkOwner, ownerOf } from "@/lib/engine/ownership.ts";
import { ASSEMBLY, CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { disownImported } from "@/lib/store/decisions/subjects.ts";
import { requestFirstPdsLookup } from "@/lib/store/facts/accounts.ts";
import { restartBackfill } from "@/lib/store/facts/discovery.ts";
import { accountsWithRecords, forgetAllRecords } from "@/lib/store/facts/records.ts";
import { repeatBackfill } from "@/lib/store/facts/sync_schedule.ts";
import { forgetAllUrlChecks } from "@/lib/store/facts/url_checks.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, removeMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";

/**
 * Forgets the records and lists every account again. The label log stays, so subscribers keep their
 * cursors; a label whose records that listing does not bring back is negated. Returns the path of the backup.
 */
export async function reset(db: Database, settings: LoadedSettings): Promise<string> {
  const backup = await backUp(db);
  db.transaction(() => {
    const context = createContext(db, { ...settings, DID: ownerOf(db)?.DID ?? "" }, ASSEMBLY);
    for (const did of accountsWithRecords(db)) {
      requestFirstPdsLookup(db, did);
      repeatBackfill(db, did);
    }
    forgetAllRecords(db);
    forgetAllUrlChecks(db);
    disownImported(db);
    restartBackfill(db);
    for (const labeler of CATALOG.all) markAll(context, labeler, "reset");
  });
  return backup;
}

/** `RESET_DB` acts once, and again only after a start without it. */
export async function resetIfAsked(db: Database, config: Config): Promise<void> {
  if (!config.RESET_DB) return removeMeta(db, "reset_done");
  checkOwner(db, config);
  const log = logger("reset");
  if (readMeta(db, "reset_done")) return log.warn("RESET_DB has already acted. Remove it");
  if (ownerOf(db)) {
    log.warn("RESET_DB: the records were forgotten and the label log kept", {
      backup: await reset(db, config),
    });
  }
  writeMeta(db, "reset_done", "true");
}
