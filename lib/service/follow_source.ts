/** Connects the engine to Tap, to Jetstream, or to both. */
import { SECOND } from "@/lib/clock.ts";
import { applyEvent, type EventOutcome } from "@/lib/engine/apply_event.ts";
import type { Engine } from "@/lib/engine/engine.ts";
import { isKnownAccount } from "@/lib/facts/accounts.ts";
import { logger } from "@/lib/log.ts";
import type { SourceEvent } from "@/lib/source/events.ts";
import { cursorAt, followJetstream, type JetstreamCursor } from "@/lib/source/jetstream.ts";
import { type SourceOptions, sourcesOf } from "@/lib/source/source.ts";
import { followTap } from "@/lib/source/tap.ts";
import type { Database } from "@/lib/store/database.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/meta.ts";
import { restartBackfill } from "@/lib/sync/discovery.ts";

const log = logger("ingest");

const CURSOR = "jetstream_cursor";
/** How often a cursor is saved while nothing that matters is arriving. */
const IDLE_CURSOR_INTERVAL = 5 * SECOND;

export interface FollowOptions extends SourceOptions {
  onOutcomes(outcomes: EventOutcome[]): void;
  /** Throws while the disk brake is on, which stops the reading until it is off. */
  checkDisk(): void;
}

export async function followSource(engine: Engine, options: FollowOptions): Promise<void> {
  const { config } = engine.context;
  const { TAP_URL: url, TAP_ADMIN_PASSWORD: password } = config;
  await Promise.all(
    sourcesOf(config).map((name) =>
      name === "tap" && url
        ? followTap({ ...options, url, password, commit: (events) => commit(engine, options, events) })
        : followBuiltIn(engine, options)
    ),
  );
}

export function storeCursor(db: Database, cursor: JetstreamCursor): void {
  writeMetaJson(db, CURSOR, cursor);
}

export function readCursor(db: Database): JetstreamCursor | undefined {
  return readMetaJson(db, CURSOR);
}

/** Notes where the stream is before any backfill starts, so that nothing falls between the two. */
export async function noteStartingPoint(engine: Engine): Promise<void> {
  const { db, config, clock } = engine.context;
  if (!sourcesOf(config).includes("jetstream") || readCursor(db)) return;
  await engine.write(() => storeCursor(db, cursorAt(clock.wall())));
}

function followBuiltIn(engine: Engine, options: FollowOptions): Promise<void> {
  const { db, config, clock, labelers, drift } = engine.context;
  let savedAt = clock.steady();
  return followJetstream({
    ...options,
    url: config.JETSTREAM_WS,
    collections: labelers.filter(({ name }) => name === "drift" || !config.TAP_URL).flatMap((
      { collections },
    ) => collections),
    idleMs: config.JETSTREAM_IDLE_MS,
    cursor: readCursor(db) ?? cursorAt(clock.wall()),
    async commit(events, cursor): Promise<void> {
      options.checkDisk();
      const isNoise = !drift &&
        events.every((event) => event.kind === "account" && !isKnownAccount(db, event.did));
      if (isNoise && clock.steady() - savedAt < IDLE_CURSOR_INTERVAL) {
        return options.onOutcomes(events.map(() => "ignored"));
      }
      await commit(engine, options, events, cursor);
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
  events: SourceEvent[],
  cursor?: JetstreamCursor,
): Promise<void> {
  const outcomes = await engine.write((context) => {
    const outcomes = events.map((event) => applyEvent(context, event));
    if (cursor) {
      storeCursor(context.db, cursor);
      context.drift?.noteBatch(events, outcomes);
    }
    return outcomes;
  });
  options.onOutcomes(outcomes);
  const unusable = events.filter((event) => event.kind === "unusable");
  const [first] = unusable;
  if (first) log.warn("Unusable events were set aside", { count: unusable.length, reason: first.reason });
}
