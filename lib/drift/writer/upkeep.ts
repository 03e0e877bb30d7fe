/** Rechecks and retention, each as one small step that says whether more is waiting. */
import { HOUR, MINUTE, SECOND } from "@/lib/base/clock.ts";
import { logger } from "@/lib/base/log.ts";
import { POST } from "@/lib/drift/rules/labeler.ts";
import { pruneIdentityEvents } from "@/lib/drift/store/identities.ts";
import { countRechecks, forgetAuthorIfIdle, postsAfter, takeRechecks } from "@/lib/drift/store/posts.ts";
import { platformHealth, readStreamState } from "@/lib/drift/store/stream_state.ts";
import { isWatched } from "@/lib/drift/store/watches.ts";
import type { PluginWriter } from "@/lib/engine/context/plugin.ts";
import { recordUri } from "@/lib/protocol/events/events.ts";
import { writeMeta } from "@/lib/store/sqlite/meta.ts";
import { bytesInUse, releaseFreePages } from "@/lib/store/sqlite/space.ts";
import type { Observatory } from "./observatory.ts";

const STEP = 500;
const RETENTION_INTERVAL = 5 * SECOND;

export function upkeepOf(observatory: Observatory): PluginWriter["upkeep"] {
  const { ENABLE_LONGITUDINAL_RECHECK, RECHECK_INTERVAL } = observatory.settings;
  return [
    ENABLE_LONGITUDINAL_RECHECK &&
    { name: "recheck", intervalMs: RECHECK_INTERVAL * SECOND, step: () => recheckStep(observatory) },
    ...retentionTasks(observatory),
    { name: "statistics", intervalMs: MINUTE, step: () => logStatistics(observatory) },
  ].filter((task) => task !== false);
}

export function retentionTasks(observatory: Observatory): PluginWriter["upkeep"] {
  return observatory.settings.ENABLE_RETENTION
    ? [{ name: "retention", intervalMs: RETENTION_INTERVAL, step: retentionOf(observatory) }]
    : [];
}

function logStatistics({ host: { db, settings, clock } }: Observatory): boolean {
  const { status: health, eventsPerSecond, lagSeconds } = platformHealth(db, settings, clock.wall());
  const figures = { health, eventsPerSecond, lagSeconds, rechecks: countRechecks(db), bytes: bytesInUse(db) };
  logger("drift").info("Stats", { ...readStreamState(db).counts, ...figures });
  return false;
}

/** A recheck compares a post with those before it, so it waits while the stream may be missing some. */
function recheckStep({ host: { db, mark, settings, clock } }: Observatory): boolean {
  if (platformHealth(db, settings, clock.wall()).gated) return false;
  const posts = takeRechecks(db, STEP);
  for (const post of posts) {
    mark(recordUri({ ...post, collection: POST }), "recheck");
  }
  return posts.length === STEP;
}

function retentionOf(observatory: Observatory): () => boolean {
  const { db, settings, clock } = observatory.host;
  // The old posts of watched claims are stepped over, and looked at again each hour in case a watch has ended.
  let keptThrough = 0, hour = 0;
  return () => {
    const now = clock.wall();
    writeMeta(db, "retention_ran_at", `${Math.floor(now / MINUTE) * MINUTE}`);
    if (hour !== Math.floor(now / HOUR)) [keptThrough, hour] = [0, Math.floor(now / HOUR)];
    const cutOff = bytesInUse(db) > settings.DRIFT_MAX_BYTES
      ? Infinity
      : now - settings.CLAIM_RETENTION_SEC * SECOND;
    let hasAdvanced = false, isAtFront = true;
    for (const post of postsAfter(db, keptThrough, STEP)) {
      if (post.observedAt >= cutOff) isAtFront = false;
      else if (!isWatched(db, post.clusterId)) {
        observatory.remove(post, { hasExpired: true });
        forgetAuthorIfIdle(db, post.authorId);
        hasAdvanced = true;
      } else if (isAtFront) [keptThrough, hasAdvanced] = [post.id, true];
    }
    const events = pruneIdentityEvents(db, now - settings.EVENTS_RETENTION_SEC * SECOND, STEP);
    const hasFreePages = releaseFreePages(db, STEP);
    return hasAdvanced || events > 0 || hasFreePages;
  };
}
