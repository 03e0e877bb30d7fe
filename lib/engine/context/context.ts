import { type Clock, systemClock } from "@/lib/base/clock.ts";
import { type LoadedSettings, rulesOf } from "@/lib/config/load.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { Observatory } from "@/lib/drift/observatory.ts";
import { DueQueue } from "@/lib/store/facts/due.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { enabledLabelers } from "@/lib/labelers/registry.ts";
import { storeRules } from "@/lib/store/ledger/ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** What every step of the writer works with. */
export interface EngineContext {
  db: Database;
  config: LoadedSettings & { DID: string };
  rules: Rules;
  configHash: string;
  labelers: readonly Labeler[];
  due: DueQueue;
  clock: Clock;
  /** Since the writer started. */
  tally: { judged: number; failed: number };
  /** Present when `drift` is enabled. */
  drift?: Observatory;
}

export function createContext(
  db: Database,
  config: EngineContext["config"],
  clock: Clock = systemClock,
): EngineContext {
  const rules = rulesOf(config);
  const due = new DueQueue(db, clock, config.SETTLE_MS);
  const drift = config.LABELERS.includes("drift") ? new Observatory(db, due, config, clock) : undefined;
  return {
    db,
    config,
    rules,
    configHash: storeRules(db, rules),
    labelers: enabledLabelers(config),
    due,
    clock,
    drift,
    tally: { judged: 0, failed: 0 },
  };
}
