/** Connects the engine to Tap, to Jetstream, or to both. */
import { SECOND } from "@/lib/base/clock.ts";
import { logger } from "@/lib/base/log.ts";
import type { EventOutcome } from "@/lib/engine/context/plugin.ts";
import type { Engine } from "@/lib/engine/engine.ts";
import { concernsUs } from "@/lib/engine/facts/apply_account.ts";
import { applyEvents } from "@/lib/engine/facts/apply_event.ts";
import type { SourceEvent } from "@/lib/protocol/events/events.ts";
import { followJetstream, type JetstreamCursor } from "@/lib/protocol/sources/jetstream.ts";
import type { SourceOptions } from "@/lib/protocol/sources/source.ts";
import { followTap } from "@/lib/protocol/sources/tap.ts";
import type { CommittedBatch } from "@/lib/service/threads/messages.ts";
import { needsJetstream, NOTHING_TO_READ, sourcesOf } from "@/lib/service/threads/sources.ts";
import { cursorAt, readCursor, storeCursor } from "@/lib/store/facts/cursor.ts";
import { restartBackfill } from "@/lib/store/facts/discovery.ts";

const log = logger("ingest");

/** How often a cursor is saved while nothing that matters is arriving. */
const IDLE_CURSOR_INTERVAL = 5 * SECOND;

export interface FollowOptions extends SourceOptions {
  onBatch(batch: CommittedBatch): void;
  /** Throws while the disk brake is on, which stops the reading until it is off. */
  checkDisk(): void;
}

export async function followSource(engine: Engine, options: FollowOptions): Promise<void> {
  const { config, pluginWriter } = engine.context;
  const { TAP_URL: url, TAP_ADMIN_PASSWORD: password } = config;
  // A plugin that is off must still hear of deletions. No label waits for them, so health leaves that stream out.
  const isExtra = !sourcesOf(config).includes("jetstream") && pluginWriter?.collections.length;
  await Promise.all([
    isExtra && followBuiltIn(engine, { ...options, onStatus(): void {} }),
    ...sourcesOf(config).map((name) =>
      name === "tap" && url
        ? followTap({ ...options, url, password, commit: (parts) => commit(engine, options, parts) })
        : followBuiltIn(engine, options)
    ),
  ]);
}

/** Notes where the stream is before any backfill starts, so that nothing falls between the two. */
export async function noteStartingPoint(engine: Engine): Promise<void> {
  const { db, config, clock } = engine.context;
  if (!sourcesOf(config).includes("jetstream") || readCursor(db)) return;
  await engine.write(() => storeCursor(db, cursorAt(clock.wall())));
}

function followBuiltIn(engine: Engine, options: FollowOptions): Promise<void> | void {
  const { db, config, clock, followed, pluginWriter } = engine.context;
  const forPlugin = pluginWriter?.collections ?? [];
  if (forPlugin.length === 0 && !needsJetstream(db, config)) return options.onStatus(NOTHING_TO_READ);
  const labelers = sourcesOf(config).includes("tap") ? [] : followed;
  let savedAt = clock.steady();
  return followJetstream({
    ...options,
    url: config.JETSTREAM_WS,
    collections: [...labelers.flatMap(({ collections }) => collections), ...forPlugin],
    idleMs: config.JETSTREAM_IDLE_MS,
    cursor: readCursor(db) ?? cursorAt(clock.wall()),
    async commit(events, cursor): Promise<void> {
      options.checkDisk();
      const isNoise = !pluginWriter &&
        events.every((event) => event.kind === "account" && !concernsUs(engine.context, event));
      if (isNoise && clock.steady() - savedAt < IDLE_CURSOR_INTERVAL) {
        return options.onBatch({ outcomes: events.map(() => "ignored") });
      }
      await commit(engine, options, [events], cursor);
      savedAt = clock.steady();
    },
    onGap: (cursor) =>
      engine.write(() => {
        log.warn("The cursor is too old for Jetstream, so events were missed. Backfilling to repair the gap");
        restartBackfill(db);
        storeCursor(db, cursor);
      }),
  });
}

async function commit(
  engine: Engine,
  options: FollowOptions,
  parts: Iterable<SourceEvent[]>,
  cursor?: JetstreamCursor,
): Promise<void> {
  const startedAt = performance.now();
  const { outcomes, kinds, reasons } = await engine.writeBatch((context) => {
    const batch = { outcomes: [] as EventOutcome[], kinds: [] as string[], reasons: [] as string[] };
    for (const events of parts) {
      const outcomes = applyEvents(context, events);
      batch.outcomes.push(...outcomes);
      batch.reasons.push(...events.filter((event) => event.kind === "unusable").map(({ reason }) => reason));
      if (cursor) context.pluginWriter?.noteBatch(events, outcomes);
      else batch.kinds.push(...events.map((event, at) => kindOf(event, outcomes[at])));
    }
    if (cursor) storeCursor(context.db, cursor);
    return batch;
  });
  const milliseconds = performance.now() - startedAt;
  options.onBatch({ outcomes, tap: cursor ? undefined : { milliseconds, kinds } });
  const [reason] = reasons;
  if (reason !== undefined) log.warn("Unusable events were set aside", { count: reasons.length, reason });
}

/** A source can name any collection, so only those that are read become metric labels. */
function kindOf(event: SourceEvent, outcome: EventOutcome | undefined): string {
  if (event.kind !== "record") return `none ${event.kind === "account" ? "identity" : "rejected"}`;
  return `${outcome === "ignored" ? "other" : event.collection} ${event.action ?? "update"}`;
}
