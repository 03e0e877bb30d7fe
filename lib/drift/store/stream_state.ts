/** The running totals and the platform-health state. They commit with the cursor. */
import {
  type HealthReport,
  healthReport,
  type HealthState,
  initialHealth,
  observeHealth,
} from "@/lib/drift/analysis/health.ts";
import { healthConfigOf } from "@/lib/drift/settings/configs.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import type { EventOutcome } from "@/lib/engine/context/plugin.ts";
import type { SourceEvent } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/sqlite/meta.ts";
import { addOutage } from "./clusters.ts";

export type EventCounts = Record<"received" | "stored" | "filtered" | "rejected", number>;

interface StreamState {
  counts: EventCounts;
  health: HealthState;
  /** When watching began. Hours before it are unknown, not silent. */
  since?: number;
}

const COUNTED_AS = {
  stored: "stored",
  repeated: "filtered",
  ignored: "filtered",
  rejected: "rejected",
} as const;

export function readStreamState(db: Database): StreamState {
  return readMetaJson(db, "drift_stream") ??
    { counts: { received: 0, stored: 0, filtered: 0, rejected: 0 }, health: initialHealth() };
}

export function platformHealth(db: Database, settings: DriftSettings, now: number): HealthReport {
  return healthReport(readStreamState(db).health, now, healthConfigOf(settings));
}

export function recordBatch(
  db: Database,
  settings: DriftSettings,
  batch: { events: SourceEvent[]; outcomes: EventOutcome[]; now: number },
): void {
  const state = readStreamState(db);
  const config = healthConfigOf(settings);
  state.counts.received += batch.events.length;
  for (const outcome of batch.outcomes) state.counts[COUNTED_AS[outcome]]++;
  const times = batch.events.flatMap((event) => event.kind === "unusable" ? [] : event.observedAt ?? []);
  for (const group of Map.groupBy(times, (time) => Math.floor(time / config.windowMs)).values()) {
    state.since ??= group[0];
    const next = observeHealth(state.health, {
      eventTime: Math.max(...group),
      receivedAt: batch.now,
      events: group.length,
    }, config);
    state.health = next.state;
    if (next.outage) addOutage(db, next.outage);
  }
  writeMetaJson(db, "drift_stream", state);
}
