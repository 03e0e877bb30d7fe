/** Which stretch of time a report covers, and in what bins. */
import { DAY, HOUR, MINUTE } from "@/lib/base/clock.ts";
import { UserError } from "@/lib/base/errors.ts";
import type { Interval } from "@/lib/drift/analysis/series.ts";
import { outagesSince } from "@/lib/drift/store/clusters.ts";
import { readStreamState } from "@/lib/drift/store/stream_state.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface Window {
  /** How far back from its end. */
  hours?: number;
  /** It may be a fraction, down to five minutes. Without it, bins are an hour unless that makes too many. */
  binHours?: number;
  /** Its end; now if absent. */
  until?: number;
}

export interface Timeline extends Interval {
  binMs: number;
  outages: Interval[];
}

export const FINEST_BIN_MINUTES = 5;
export const MOST_BINS = 10_000;
const MOST_BINS_UNASKED = 400;
const USUAL_BINS = [HOUR, 3 * HOUR, 6 * HOUR, DAY, 7 * DAY];

/** One or more whole bins over a span, leaving out any time before watching began. */
export function timelineOf(db: Database, span: Interval, now: number, binHours?: number): Timeline {
  const { since: watchedSince = now, health } = readStreamState(db);
  const last = Math.min(span.end, now), first = Math.min(last, Math.max(span.start, watchedSince));
  const binMs = binHours === undefined
    ? USUAL_BINS.find((length) => (last - first) / length <= MOST_BINS_UNASKED) ?? 30 * DAY
    : Math.round(binHours * 60) * MINUTE;
  if (binMs < FINEST_BIN_MINUTES * MINUTE) {
    throw new UserError(`A bin must be ${FINEST_BIN_MINUTES} minutes or longer`);
  }
  if ((last - first) / binMs > MOST_BINS) {
    throw new UserError(`That makes more than ${MOST_BINS} bins. Choose longer bins or a shorter window`);
  }
  // A window that is asked to end on the hour does not take in the hour that follows.
  const end = (Math.floor((last < now ? last - 1 : last) / binMs) + 1) * binMs;
  const start = Math.min(Math.floor(first / binMs) * binMs, end - binMs);
  if (end <= watchedSince) return { start, end, binMs, outages: [{ start, end }] };
  // An outage is recorded only when it ends, so one that is still going on is added here.
  const ongoing = { start: Math.min(now, health.latest.eventTime || now), end: now };
  return { start, end, binMs, outages: [...outagesSince(db, start), ongoing] };
}
