import { logger } from "@/lib/base/log.ts";
import type { Config, LoadedSettings } from "@/lib/config/load.ts";
import { createContext } from "@/lib/engine/context/context.ts";
import { markAll } from "@/lib/engine/facts/marking.ts";
import { checkOwner, ownerOf } from "@/lib/engine/ledger/ownership.ts";
import { ASSEMBLY } from "@/lib/operations/assembly/assembly.ts";
import { requestFirstPdsLookup } from "@/lib/store/facts/accounts.ts";
import { recheckAllReferences } from "@/lib/store/facts/checks.ts";
import { restartBackfill } from "@/lib/store/facts/discovery.ts";
import { accountsWithRecords, forgetRevisions } from "@/lib/store/facts/records.ts";
import { repeatBackfill } from "@/lib/store/facts/sync_schedule.ts";
import { recheckAllUrls } from "@/lib/store/facts/url_checks.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, removeMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";

/**
 * Trusts nothing that is stored: every account is looked up and listed again, and every site checked. What is stored
 * stands in until its answer comes, so an outage changes no label. Returns the path of the backup.
 */
export async function reset(db: Database, settings: LoadedSettings): Promise<string> {
  const backup = await backUp(db);
  db.transaction(() => {
    const context = createContext(db, { ...settings, DID: ownerOf(db)?.DID ?? "" }, ASSEMBLY);
    forgetRevisions(db);
    for (const did of accountsWithRecords(db)) {
      requestFirstPdsLookup(db, did);
      repeatBackfill(db, did);
    }
    recheckAllUrls(db);
    recheckAllReferences(db);
    restartBackfill(db);
    for (const labeler of context.labelers) markAll(context, labeler, "reset");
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
    log.warn("RESET_DB: every record is being fetched again, and the label log is kept", {
      backup: await reset(db, config),
    });
  }
  writeMeta(db, "reset_done", "true");
}
