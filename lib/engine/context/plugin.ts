/** How a labeler with tables and upkeep of its own joins the engine. Nothing else is known of it below `operations`. */
import type { Clock } from "@/lib/base/clock.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import type { AccountEvent, RecordEvent, SourceEvent } from "@/lib/protocol/events/events.ts";
import type { PdsResult } from "@/lib/protocol/lookups/identity.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** `repeated` is a stale or duplicate event; `ignored` is one that no labeler reads. */
export type EventOutcome = "stored" | "repeated" | "ignored" | "rejected";

/** 0 is fine, 1 a warning and 2 a failure. */
export type CheckResult = [level: 0 | 1 | 2, detail: string];

/** Any thread may call these. Only `attach` and `commands` write. */
export interface Plugin<Own extends LoadedSettings = LoadedSettings> {
  labeler: Labeler;
  /** What its labeler is given of a subject, beside the usual facts; `undefined` once it holds nothing of it. */
  factsOf(db: Database, subject: string): JsonObject | undefined;
  /** How much work waits in its own queue. */
  queued(db: Database): number;
  /** Its keys in `/health/extended`. */
  healthFields(db: Database, settings: Own, now: number): JsonObject;
  /** Its checks in `/health/bake`. */
  healthChecks(
    db: Database,
    settings: Own,
    times: { now: number; startedAt: number },
  ): Record<string, () => CheckResult>;
  /** Work that reads the whole database at intervals, and so gets a thread of its own. */
  longRead(settings: Own): { what: string; intervalMs: number; run(db: Database): string } | undefined;
  /** By name. Each runs in the writer's transaction, and may throw `HttpError` to refuse. */
  commands: Record<string, (db: Database, input: JsonObject, now: number) => JsonObject>;
  /** Called once by the writer. While its labeler is off, it needs a writer only for what it still holds. */
  attach(host: PluginHost<Own>, state: { isEnabled: boolean }): PluginWriter | undefined;
}

/** What the engine does for a plugin. */
export interface PluginHost<Own extends LoadedSettings = LoadedSettings> {
  db: Database;
  settings: Own;
  clock: Clock;
  /** Has the subject judged. */
  mark(subject: string, cause: "record" | "recheck"): void;
  /** Has it judged only if it has a decision already. */
  markIfDecided(subject: string): void;
  /** Its author took it back: it is hidden, its inputs are erased, and its labels are negated. */
  withdraw(subject: string): void;
}

/** Every call is made inside a transaction. */
export interface PluginWriter {
  /** What it needs of Jetstream. */
  collections: readonly string[];
  /** Called at start-up, before any event. Throws `UserError` to stop the start. */
  start(): void;
  /** Returns `undefined` for a record that is not its own. */
  applyRecord(event: RecordEvent): EventOutcome | undefined;
  /** Says whether the event was news to it. */
  applyAccount(event: AccountEvent): boolean;
  /** Whether it holds anything that this account wrote. */
  knowsAccount(did: string): boolean;
  noteBatch(events: SourceEvent[], outcomes: EventOutcome[]): void;
  /** A transaction was undone, so what it holds in memory is ahead of the database. */
  forgetUncommitted(): void;
  /** Each step is repeated at its interval, or at once while it returns true. */
  upkeep: { name: string; intervalMs: number; step(): boolean }[];
  /** The DID documents that it wants looked up. */
  identities: { due(limit: number): string[]; store(result: PdsResult): void };
}
