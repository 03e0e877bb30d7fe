import { type Clock, systemClock } from "@/lib/base/clock.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import type { Rules, Settings } from "@/lib/config/settings.ts";
import type { Catalog } from "@/lib/labelers/contract/catalog.ts";
import { type Labeler, recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { hasSubjects } from "@/lib/store/decisions/subjects.ts";
import { hasWithheld } from "@/lib/store/decisions/withheld.ts";
import { DueQueue } from "@/lib/store/facts/due.ts";
import { holdsRecordsOf } from "@/lib/store/facts/records.ts";
import { storeRules } from "@/lib/store/ledger/ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { Plugin, PluginWriter } from "./plugin.ts";

/** The parts that the engine is given, and does not name. */
export interface Assembly {
  catalog: Catalog;
  plugin: Plugin;
}

/** Enough to judge a subject without writing. */
export interface ReadContext extends Assembly {
  db: Database;
  config: Settings;
}

/** What every step of the writer works with. */
export interface EngineContext extends ReadContext {
  config: LoadedSettings & { DID: string };
  rules: Rules;
  configHash: string;
  /** Those that are enabled. */
  labelers: readonly Labeler[];
  /** Those whose records are kept up to date: the enabled ones, and any that has run here before. */
  followed: readonly Labeler[];
  due: DueQueue;
  clock: Clock;
  /** Since the writer started. */
  tally: { judged: number; failed: number };
  /** For each labeler with staged changes, the steady time at which the first was staged. */
  stagedSince: Map<string, number>;
  /** By account, the records that old receipts hold and that an unfinished reset of format 1 had forgotten. */
  forgotten: Map<string, string[]>;
  /** Words were erased that the write-ahead log may still hold. */
  hasPurged: boolean;
  /** The items of a batch are being tried with no savepoint for each. */
  isInOnePiece: boolean;
  /** Present once the engine has opened, if the plugin's labeler is enabled or has left data behind. */
  pluginWriter?: PluginWriter;
}

export function createContext(
  db: Database,
  config: EngineContext["config"],
  { catalog, plugin, clock = systemClock }: Assembly & { clock?: Clock },
): EngineContext {
  const rules = catalog.rulesOf(config);
  const labelers = catalog.enabled(config);
  return {
    db,
    config,
    catalog,
    plugin,
    rules,
    configHash: storeRules(db, rules),
    labelers,
    followed: recordLabelers(catalog.all).filter((labeler) =>
      labelers.includes(labeler) || hasRun(db, labeler)
    ),
    stagedSince: new Map(),
    forgotten: new Map(),
    hasPurged: false,
    isInOnePiece: false,
    due: new DueQueue(db, clock, config.SETTLE_MS),
    clock,
    tally: { judged: 0, failed: 0 },
  };
}

function hasRun(db: Database, { name, collections }: Labeler): boolean {
  return hasSubjects(db, name) || hasWithheld(db, name) ||
    collections.some((collection) => holdsRecordsOf(db, collection));
}
