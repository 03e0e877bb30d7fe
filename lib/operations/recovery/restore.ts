import { existsSync, rmSync } from "node:fs";
import { type Clock, systemClock } from "@/lib/base/clock.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { noteProgress } from "@/lib/base/progress.ts";
import type { Config } from "@/lib/config/load.ts";
import { createContext } from "@/lib/engine/context/context.ts";
import { markAll, markDeletedAccount } from "@/lib/engine/facts/marking.ts";
import { checkOwner, ownerOf } from "@/lib/engine/ledger/ownership.ts";
import { Scribe } from "@/lib/engine/ledger/scribe.ts";
import { storedKey } from "@/lib/engine/ledger/signatures.ts";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { ASSEMBLY } from "@/lib/operations/assembly/assembly.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { createSigner, publicKeyOf } from "@/lib/protocol/labels/signer.ts";
import { inactiveAccounts, requestFirstPdsLookup } from "@/lib/store/facts/accounts.ts";
import { recheckAllReferences } from "@/lib/store/facts/checks.ts";
import { restartBackfill } from "@/lib/store/facts/discovery.ts";
import { accountsWithRecords } from "@/lib/store/facts/records.ts";
import { repeatBackfill } from "@/lib/store/facts/sync_schedule.ts";
import { recheckAllUrls } from "@/lib/store/facts/url_checks.ts";
import { headSeq, raiseSeqFloor } from "@/lib/store/labels/log.ts";
import { recordRestore, storeUnsureLabel } from "@/lib/store/labels/restored.ts";
import { ledgerHead, recordNote } from "@/lib/store/ledger/ledger.ts";
import { addTrusted, readTrusted } from "@/lib/store/ledger/trust_file.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";
import { Database } from "@/lib/store/sqlite/database.ts";
import { carryOver, labelsOutOf, readReplaced } from "./carry_over.ts";

/**
 * More labels than can be signed in a millisecond. The clock times this is above any sequence number
 * given out so far, even if the database that knew is lost, and stays far below 2^53.
 */
const SEQ_PER_MILLISECOND = 20;

export interface RestoreOptions {
  /** A `did:key` that the operator says was theirs. */
  earlierKey?: string;
  clock?: Clock;
}

export interface Restored {
  seq: number;
  /** Where the database that was in place has been moved. */
  replaced: string | null;
}

/** The caller holds the lock. The database in place is not touched until the copy has passed every check. */
export async function restoreBackup(
  backup: string,
  settings: Config,
  options: RestoreOptions = {},
): Promise<Restored> {
  const { DB_PATH } = settings;
  const draft = `${DB_PATH}.restoring`;
  const removeDraft = (): void =>
    ["", "-wal", "-shm"].forEach((suffix) => rmSync(draft + suffix, { force: true }));
  removeDraft();
  try {
    await copyChecked(backup, draft);
    const seq = await prepare(draft, settings, options);
    const replaced = existsSync(DB_PATH) ? `${DB_PATH}.replaced-${Date.now()}` : null;
    for (const suffix of ["-wal", "-shm", ""].filter((suffix) => existsSync(DB_PATH + suffix))) {
      Deno.renameSync(DB_PATH + suffix, (replaced ?? `${DB_PATH}.orphaned`) + suffix);
    }
    Deno.renameSync(draft, DB_PATH);
    addTrusted(DB_PATH, await publicKeyOf(settings.SIGNING_KEY));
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

async function prepare(
  draft: string,
  config: Config,
  { earlierKey, clock = systemClock }: RestoreOptions,
): Promise<number> {
  using db = openForWriting(draft);
  checkOwner(db, config);
  const signer = await createSigner(config.SIGNING_KEY);
  const replaced = await readReplaced(config.DB_PATH, ownerOf(db)?.DID, ledgerHead(db));
  const trusted = [
    signer.didKey,
    ...earlierKey ? [earlierKey] : [],
    ...readTrusted(config.DB_PATH) ?? replaced?.keys ?? [],
  ];
  const didKey = storedKey(db) ?? signer.didKey;
  if (!trusted.includes(didKey)) {
    throw new UserError(
      `The backup is signed with ${didKey}, which is not SIGNING_KEY or a key that this installation has used, ` +
        "and nothing was changed. If it was yours, name it with --key",
    );
  }
  const { problem } = await audit(db, {
    didKey,
    trusted,
    onProgress: (done, total) => noteProgress("Checking receipts", done, total),
  });
  if (problem) throw new UserError(`The backup fails its audit, and nothing was changed. ${problem}`);

  const now = clock.wall();
  const scribe = await Scribe.open(db, {
    DID: config.DID,
    isLocalIdentity: config.isLocalIdentity,
    signer,
    trusted,
  }, now);
  return await scribe.write(() => {
    const context = createContext(db, config, { ...ASSEMBLY, clock });
    raiseSeqFloor(db, Math.max(replaced?.seq ?? 0, now * SEQ_PER_MILLISECOND));
    const lostHead = replaced?.head ? { id: replaced.head.id, hash: replaced.head.hash } : null;
    recordNote(db, { kind: "restore", replaced: lostHead, seq: headSeq(db) }, {
      src: config.DID,
      now,
    });
    recordRestore(db, { at: Math.max(now, replaced?.lastCts ?? 0), seq: headSeq(db) });
    restartBackfill(db);
    for (const unsure of [...labelsOutOf(db), ...replaced?.labels ?? []]) {
      const { did } = splitUri(unsure.subject);
      storeUnsureLabel(db, unsure);
      requestFirstPdsLookup(db, did);
      repeatBackfill(db, did);
    }
    for (const did of accountsWithRecords(db)) repeatBackfill(db, did);
    recheckAllUrls(db);
    recheckAllReferences(db);
    for (const labeler of recordLabelers(context.labelers)) markAll(context, labeler, "restore");
    if (replaced) carryOver(context, replaced);
    for (const { did } of inactiveAccounts(db).filter(({ status }) => status === "deleted")) {
      markDeletedAccount(context, did);
    }
    return headSeq(db);
  });
}
