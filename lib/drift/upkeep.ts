/** Rechecks and retention, each as one small step that says whether more is waiting. */
import { SECOND } from "@/lib/base/clock.ts";
import { recordUri } from "@/lib/protocol/events/events.ts";
import { bytesInUse, releaseFreePages } from "@/lib/store/sqlite/space.ts";
import { POST } from "@/lib/drift/rules/labeler.ts";
import type { Observatory } from "./observatory.ts";
import { pruneIdentityEvents } from "./store/identities.ts";
import { forgetAuthorIfIdle, postsAfter, takeRechecks } from "./store/posts.ts";
import { platformHealth } from "./store/stream_state.ts";

const STEP = 500;

/** A recheck compares a post with those before it, so it waits while the stream may be missing some. */
export function recheckStep({ db, due, settings, clock }: Observatory): boolean {
  if (platformHealth(db, settings, clock.wall()).gated) return false;
  const posts = takeRechecks(db, STEP);
  for (const post of posts) {
    due.mark({ labeler: "drift", subject: recordUri({ ...post, collection: POST }), cause: "recheck" });
  }
  return posts.length === STEP;
}

export function retentionStep(observatory: Observatory): boolean {
  const { db, settings, clock } = observatory;
  const cutOff = bytesInUse(db) > settings.DRIFT_MAX_BYTES
    ? Infinity
    : clock.wall() - settings.CLAIM_RETENTION_SEC * SECOND;
  const expired = postsAfter(db, 0, STEP).filter(({ observedAt }) => observedAt < cutOff);
  for (const post of expired) {
    observatory.remove(post);
    forgetAuthorIfIdle(db, post.authorId);
  }
  const events = pruneIdentityEvents(db, clock.wall() - settings.EVENTS_RETENTION_SEC * SECOND, STEP);
  const hasFreePages = releaseFreePages(db, STEP);
  return expired.length > 0 || events > 0 || hasFreePages;
}
