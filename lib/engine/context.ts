import type { Clock } from "@/lib/clock.ts";
import type { Config } from "@/lib/config/load.ts";
import type { Rules } from "@/lib/config/settings.ts";
import type { DueQueue } from "@/lib/facts/due.ts";
import type { Labeler } from "@/lib/judge/labeler.ts";
import type { Database } from "@/lib/store/database.ts";

/** What every step of the writer works with. */
export interface EngineContext {
  db: Database;
  config: Config;
  rules: Rules;
  configHash: string;
  labelers: readonly Labeler[];
  due: DueQueue;
  clock: Clock;
}
