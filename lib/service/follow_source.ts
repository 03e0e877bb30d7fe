/** Connects the engine to Tap or, without one, to Jetstream. */
import { SECOND } from "@/lib/clock.ts";
import { applyEvent, type EventOutcome } from "@/lib/engine/apply_event.ts";
import type { Engine } from "@/lib/engine/engine.ts";
import { isKnownAccount } from "@/lib/facts/accounts.ts";
import { logger } from "@/lib/log.ts";
import type { SourceEvent } from "@/lib/source/events.ts";
import { cursorAt, followJetstream, type JetstreamCursor } from "@/lib/source/jetstream.ts";
import type { SourceOptions } from "@/lib/source/source.ts";
import { followTap } from "@/lib/source/tap.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/meta.ts";
import { restartBackfill } from "@/lib/sync/discovery.ts";

const log = logger("ingest");

const CURSOR = "jetstream_cursor";
/** How often a cursor is saved while nothing that matters is arriving. */
const IDLE_CURSOR_INTERVAL = 5 * SECOND;

export interface FollowOptions extends SourceOptions {
  onOutcomes(outcomes: EventOutcome[]): void;
}

export async function followSource(engine: Engine, options: FollowOptions): Promise<void> {
  const { TAP_URL: url, TAP_ADMIN_PASSWORD: password } = engine.context.config;
  if (url) {
    await followTap({
      ...options,
      url,
      password,
      commit: (events) => commit(engine, options, events),
    });
  } else await followBuiltIn(engine, options);
}

/** Notes where the stream is before any backfill starts, so that nothing falls between the two. */
export async function noteStartingPoint(engine: Engine): Promise<void> {
  const { db, config, clock } = engine.context;
  if (config.TAP_URL || readMetaJson(db, CURSOR)) return;
  await engine.write(() => writeMetaJson(db, CURSOR, cursorAt(clock.wall())));
}

function followBuiltIn(engine: Engine, options: FollowOptions): Promise<void> {
  const { db, config, clock, labelers } = engine.context;
  let savedAt = clock.steady();
  return followJetstream({
    ...options,
    url: config.JETSTREAM_WS,
    collections: labelers.flatMap(({ collections }) => collections),
    idleMs: config.JETSTREAM_IDLE_MS,
    cursor: readMetaJson<JetstreamCursor>(db, CURSOR) ?? cursorAt(clock.wall()),
    async commit(events, cursor): Promise<void> {
      const isNoise = events.every((event) => event.kind === "account" && !isKnownAccount(db, event.did));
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
        writeMetaJson(db, CURSOR, cursor);
      }),
  });
}

async function commit(
  engine: Engine,
  options: FollowOptions,
  events: SourceEvent[],
  cursor?: JetstreamCursor,
): Promise<void> {
  options.onOutcomes(
    await engine.write((context) => {
      if (cursor) writeMetaJson(context.db, CURSOR, cursor);
      return events.map((event) => applyEvent(context, event));
    }),
  );
  const unusable = events.filter((event) => event.kind === "unusable");
  const [first] = unusable;
  if (first) log.warn("Unusable events were set aside", { count: unusable.length, reason: first.reason });
}
