/** The running totals and the platform-health state. They commit with the cursor. */
import {
  type HealthReport,
  healthReport,
  type HealthState,
  initialHealth,
  observeHealth,
} from "@/lib/drift/analysis/health.ts";
import type { Interval } from "@/lib/drift/analysis/series.ts";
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
  /** Set in a database made from an archive, whose clock stopped at its last event. */
  archiveEndsAt?: number;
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
  return healthReport(readStreamState(db).health, timeOf(db, now), healthConfigOf(settings));
}

/** What time it is for this database. */
export function timeOf(db: Database, wallTime: number): number {
  return readStreamState(db).archiveEndsAt ?? wallTime;
}

export function isArchive(db: Database): boolean {
  return readStreamState(db).archiveEndsAt !== undefined;
}

/** Stops the clock. A table of posts is a selection, whose silences are no outages, so only its span is kept. */
export function sealArchive(
  db: Database,
  { start, end }: Interval,
  { isStream }: { isStream: boolean },
): void {
  const state = readStreamState(db);
  const health: HealthState = isStream ? state.health : { ...initialHealth(), status: "ok" };
  if (!isStream) db.run("DELETE FROM drift_outages");
  health.latest = { ...health.latest, eventTime: end };
  writeMetaJson(db, "drift_stream", { ...state, health, since: start, archiveEndsAt: end });
}

/** Without `now`, each event counts as received when it happened, as an archive's do. */
export function recordBatch(
  db: Database,
  settings: DriftSettings,
  batch: { events: SourceEvent[]; outcomes: EventOutcome[]; now?: number },
): void {
  const state = readStreamState(db);
  const config = healthConfigOf(settings);
  state.counts.received += batch.outcomes.length;
  for (const outcome of batch.outcomes) state.counts[COUNTED_AS[outcome]]++;
  const times = batch.events.flatMap((event) => event.kind === "unusable" ? [] : event.observedAt ?? []);
  for (const group of Map.groupBy(times, (time) => Math.floor(time / config.windowMs)).values()) {
    state.since ??= group[0];
    const eventTime = Math.max(...group);
    const next = observeHealth(state.health, {
      eventTime,
      receivedAt: batch.now ?? eventTime,
      events: group.length,
    }, config);
    state.health = next.state;
    if (next.outage) addOutage(db, next.outage);
  }
  writeMetaJson(db, "drift_stream", state);
}
