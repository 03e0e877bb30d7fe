/** What the writer has to discover, and what the main thread reports of it. */
import type { Settings } from "@/lib/config/settings.ts";
import { emitModeOf } from "@/lib/labelers/contract/catalog.ts";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { readProgress } from "@/lib/store/facts/discovery.ts";
import { countAwaitingBackfill } from "@/lib/store/facts/sync_schedule.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** Ten seconds' worth at Bluesky's rate. An unpaced backfill labels that many accounts in about one. */
const HARMLESS_BURST = 50;

export interface BackfillStatus {
  isRunning: boolean;
  accountsFound: number;
  accountsWaiting: number;
  problem: string | null;
}

export function readBackfillStatus(db: Database, settings: Settings): BackfillStatus {
  const all = collectionsToDiscover(settings).map((collection) => readProgress(db, collection));
  const accountsWaiting = countAwaitingBackfill(db);
  return {
    isRunning: accountsWaiting > 0 || all.some(({ finishedAt }) => !finishedAt),
    accountsFound: all.reduce((sum, { found }) => sum + found, 0),
    accountsWaiting,
    problem: all.find(({ problem }) => problem)?.problem ?? null,
  };
}

/** Even Tap's own collection, since Tap never resends what an earlier database acknowledged. */
export function collectionsToDiscover(settings: Settings): string[] {
  return recordLabelers(CATALOG.enabled(settings)).map(({ mainCollection }) => mainCollection);
}

/** Only new accounts count: listing a known one again seldom changes its label. */
export function pacingWarning(
  db: Database,
  config: Settings & { isLocalIdentity?: boolean },
): string | undefined {
  if (config.LABELER_PACING || config.isLocalIdentity) return undefined;
  const unseen = recordLabelers(CATALOG.enabled(config))
    .filter((labeler) => emitModeOf(config, labeler) === "emit")
    .reduce((sum, { mainCollection }) => sum + (readProgress(db, mainCollection).unseen ?? 0), 0);
  if (unseen <= HARMLESS_BURST || countAwaitingBackfill(db) <= HARMLESS_BURST) return undefined;
  return `A backfill of ${unseen} new accounts will outrun Bluesky's limits of 5 labels a second and 10,000 an hour`;
}
