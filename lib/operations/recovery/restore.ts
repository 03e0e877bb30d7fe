import { existsSync, rmSync } from "node:fs";
import { describeError, UserError } from "@/lib/base/errors.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import { createContext } from "@/lib/engine/context/context.ts";
import { applyEvent } from "@/lib/engine/facts/apply_event.ts";
import { markAll } from "@/lib/engine/facts/marking.ts";
import { checkOwner, ownerOf } from "@/lib/engine/ownership.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";
import { ASSEMBLY } from "@/lib/operations/assembly/assembly.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { deletedAccounts } from "@/lib/store/facts/accounts.ts";
import { restartBackfill } from "@/lib/store/facts/discovery.ts";
import { headSeq, raiseSeqFloor } from "@/lib/store/labels/log.ts";
import { recordRestore } from "@/lib/store/labels/restored.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";
import { Database } from "@/lib/store/sqlite/database.ts";

/**
 * More labels than can be signed in a millisecond. The clock times this is above any sequence number
 * given out so far, even if the database that knew is lost, and stays far below 2^53.
 */
const SEQ_PER_MILLISECOND = 20;

export interface Restored {
  seq: number;
  /** Where the database that was in place has been moved. */
  replaced: string | null;
}

/** The caller holds the lock. The database in place is not touched until the copy has passed every check. */
export async function restoreBackup(backup: string, settings: LoadedSettings): Promise<Restored> {
  const { DB_PATH } = settings;
  const draft = `${DB_PATH}.restoring`;
  const removeDraft = (): void =>
    ["", "-wal", "-shm"].forEach((suffix) => rmSync(draft + suffix, { force: true }));
  removeDraft();
  try {
    await copyChecked(backup, draft);
    const seq = await prepare(draft, settings);
    const replaced = existsSync(DB_PATH) ? `${DB_PATH}.replaced-${Date.now()}` : null;
    for (const suffix of ["-wal", "-shm", ""].filter((suffix) => existsSync(DB_PATH + suffix))) {
      Deno.renameSync(DB_PATH + suffix, (replaced ?? `${DB_PATH}.orphaned`) + suffix);
    }
    Deno.renameSync(draft, DB_PATH);
    return { seq, replaced };
  } finally {
    removeDraft();
  }
}

async function copyChecked(backup: string, draft: string): Promise<void> {
  if (!existsSync(backup)) throw new UserError(`${backup}: There is no such file`);
  try {
    using source = new Database(backup, { readOnly: true });
    const verdict = source.value<string>("PRAGMA integrity_check(1)");
    if (verdict !== "ok") throw new Error(verdict);
    if (!ownerOf(source)) throw new Error("it holds no labeler");
    await backUp(source, draft);
  } catch (error) {
    throw new UserError(
      `${backup} is not a sound Assay database, and nothing was changed: ${describeError(error)}`,
    );
  }
}

async function prepare(draft: string, settings: LoadedSettings): Promise<number> {
  using db = openForWriting(draft);
  if (settings.DID) checkOwner(db, { DID: settings.DID, isLocalIdentity: false });
  const { problem } = await audit(db);
  if (problem) throw new UserError(`The backup fails its audit, and nothing was changed. ${problem}`);
  return db.transaction(() => {
    const replaced = readReplaced(settings.DB_PATH);
    raiseSeqFloor(db, Math.max(replaced.head, Date.now() * SEQ_PER_MILLISECOND));
    recordRestore(db, { at: Date.now(), seq: headSeq(db) });
    restartBackfill(db);
    const context = createContext(db, { ...settings, DID: ownerOf(db)?.DID ?? "" }, ASSEMBLY);
    for (const labeler of RECORD_LABELERS) markAll(context, labeler, "restore");
    for (const did of replaced.deleted) applyEvent(context, { kind: "account", did, status: "deleted" });
    return headSeq(db);
  });
}

/** It may well be too damaged to read. */
function readReplaced(path: string): { head: number; deleted: string[] } {
  try {
    using db = new Database(path, { readOnly: true });
    return { head: headSeq(db), deleted: deletedAccounts(db) };
  } catch {
    return { head: 0, deleted: [] };
  }
}
