/** What the writer has to discover, and what the main thread reports of it. */
import type { Settings } from "@/lib/config/settings.ts";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { readProgress } from "@/lib/store/facts/discovery.ts";
import { countAwaitingBackfill } from "@/lib/store/facts/sync_schedule.ts";
import { recentRestore } from "@/lib/store/labels/restored.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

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

/** Tap finds the accounts of its one signal collection by itself, but does not resend what a restore has lost. */
export function collectionsToDiscover(db: Database, settings: Settings): string[] {
  const collections = recordLabelers(CATALOG.enabled(settings)).map(({ mainCollection }) => mainCollection);
  const signal = settings.TAP_URL && !recentRestore(db, Date.now()) &&
    (settings.TAP_SIGNAL_COLLECTION ?? collections[0]);
  return collections.filter((collection) => collection !== signal);
}
