/** Finds the accounts that have a collection, a page at a time, and remembers how far it got. */
import { backoff, HOUR, MINUTE, pause, SECOND } from "@/lib/base/clock.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { trackAccount } from "@/lib/engine/facts/apply_event.ts";
import type { Engine } from "@/lib/engine/engine.ts";
import type { RelayPage } from "@/lib/protocol/lookups/relay.ts";
import { describeError } from "@/lib/base/errors.ts";
import { recentRestore } from "@/lib/store/labels/restored.ts";
import { countAwaitingBackfill, scheduleBackfill, syncAllBy } from "@/lib/store/facts/sync_schedule.ts";
import { enabledLabelers, recordLabelers } from "@/lib/labelers/registry.ts";
import { logger } from "@/lib/base/log.ts";
import { addRepos } from "@/lib/protocol/sources/tap.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, removeMeta, writeMetaJson } from "@/lib/store/sqlite/meta.ts";

const log = logger("backfill");

/** Tap learns of a new account in these collections in no other way, so the list is read often. */
const REPEAT_FOR_TAP = 10 * MINUTE;
const REPEAT_FOR_JETSTREAM = 24 * HOUR;

interface Progress {
  cursor?: string;
  found: number;
  finishedAt?: number;
  problem?: string;
}

export interface BackfillStatus {
  isRunning: boolean;
  accountsFound: number;
  accountsWaiting: number;
  problem: string | null;
}

export function readBackfillStatus(db: Database, settings: Settings): BackfillStatus {
  const all = collectionsToDiscover(db, settings).map((collection) => readProgress(db, collection));
  const accountsWaiting = countAwaitingBackfill(db);
  return {
    isRunning: accountsWaiting > 0 || all.some(({ finishedAt }) => !finishedAt),
    accountsFound: all.reduce((sum, { found }) => sum + found, 0),
    accountsWaiting,
    problem: all.find(({ problem }) => problem)?.problem ?? null,
  };
}

/** Reads everything again, after events were missed or the records were forgotten. */
export function restartBackfill(db: Database): void {
  removeMeta(db, "discovery:*");
  syncAllBy(db, 0);
}

export async function discoverForever(
  engine: Engine,
  listPage: (collection: string, cursor: string | undefined) => Promise<RelayPage>,
  signal: AbortSignal,
): Promise<void> {
  const { db, config, clock } = engine.context;
  const repeatAfter = config.TAP_URL ? REPEAT_FOR_TAP : REPEAT_FOR_JETSTREAM;
  let failures = 0;
  while (!signal.aborted) {
    const collection = collectionsToDiscover(db, config)
      .find((name) => clock.wall() - (readProgress(db, name).finishedAt ?? 0) > repeatAfter);
    if (!collection) {
      await pause(SECOND, signal);
      continue;
    }
    const progress = readProgress(db, collection);
    const page = await listPage(collection, progress.cursor);
    if (signal.aborted) return;
    try {
      if ("error" in page) throw new Error(page.error);
      await adoptPage(engine, collection, progress, page);
      failures = 0;
    } catch (error) {
      const problem = "error" in page
        ? "The relay at RELAY_URL is not listing accounts. Retrying"
        : "Found accounts could not be added. Retrying";
      if (++failures === 1) log.warn(problem, { detail: describeError(error) });
      // A cursor that keeps failing may have expired.
      const cursor = failures % 10 === 0 ? undefined : progress.cursor;
      if (signal.aborted) return;
      await engine.write(() => writeMetaJson(db, `discovery:${collection}`, { ...progress, cursor, problem }))
        .catch(() => {});
      const retryAt = "error" in page ? page.retryAt : undefined;
      await pause(retryAt ? retryAt - Date.now() : backoff(failures, SECOND, 5 * MINUTE), signal);
    }
  }
}

async function adoptPage(
  engine: Engine,
  collection: string,
  before: Progress,
  page: { dids: string[]; cursor?: string },
): Promise<void> {
  const { db, config, clock } = engine.context;
  const { TAP_URL: url, TAP_ADMIN_PASSWORD: password } = config;
  if (url && page.dids.length > 0) await addRepos({ url, password }, page.dids);
  const found = (before.cursor ? before.found : 0) + page.dids.length;
  const isLast = !page.cursor || page.cursor === before.cursor;
  await engine.write((context) => {
    for (const did of !url || recentRestore(db, Date.now()) ? page.dids : []) {
      scheduleBackfill(db, did);
      trackAccount(context, did);
    }
    const progress: Progress = isLast ? { found, finishedAt: clock.wall() } : { found, cursor: page.cursor };
    writeMetaJson(db, `discovery:${collection}`, progress);
  });
  if (!before.finishedAt) log.info(isLast ? "Found all accounts" : "Finding accounts", { collection, found });
}

/** Tap finds the accounts of its one signal collection by itself, but does not resend what a restore has lost. */
function collectionsToDiscover(db: Database, settings: Settings): string[] {
  const collections = recordLabelers(enabledLabelers(settings)).map(({ mainCollection }) => mainCollection);
  const signal = settings.TAP_URL && !recentRestore(db, Date.now()) &&
    (settings.TAP_SIGNAL_COLLECTION ?? collections[0]);
  return collections.filter((collection) => collection !== signal);
}

function readProgress(db: Database, collection: string): Progress {
  return readMetaJson(db, `discovery:${collection}`) ?? { found: 0 };
}
