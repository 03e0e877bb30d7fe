/** The observatory's part of the health routes. */
import { HOUR } from "@/lib/base/clock.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import { isArchive, platformHealth, readStreamState } from "@/lib/drift/store/stream_state.ts";
import type { CheckResult } from "@/lib/engine/context/plugin.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta } from "@/lib/store/sqlite/meta.ts";

export function healthFields(db: Database, config: DriftSettings, now: number): JsonObject {
  const health = platformHealth(db, config, now);
  return {
    platform_health: health.status,
    coverage_pct: health.coverage,
    coverage_population: "events in the last window, against the baseline rate",
    events_per_sec: health.eventsPerSecond,
    baseline_eps: health.baselineEventsPerSecond,
    stream_lag_s: health.lagSeconds,
    gate_reasons: health.reasons,
    events: readStreamState(db).counts,
  };
}

export function healthChecks(
  db: Database,
  config: DriftSettings,
  { now, startedAt }: { now: number; startedAt: number },
): Record<string, () => CheckResult> {
  return {
    baseline_quality(): CheckResult {
      const { status, gated, reasons } = platformHealth(db, config, now);
      return [status === "ok" && !gated ? 0 : 1, [status, ...reasons].join(", ")];
    },
    retention_health(): CheckResult {
      if (isArchive(db)) return [0, "An archive keeps every post"];
      if (!config.ENABLE_RETENTION) return [1, "Retention is off"];
      const idle = Math.min(now - startedAt, now - Number(readMeta(db, "retention_ran_at") ?? 0));
      return idle > 2 * HOUR ? [2, "Retention has not run for two hours"] : [0, "Running"];
    },
  };
}
