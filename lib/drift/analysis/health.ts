/** Whether the stream is whole enough to draw conclusions from. Windows are cut by event time. */
import { SECOND } from "@/lib/base/clock.ts";
import { DEFAULT_HEALTH_CONFIG, type HealthConfig } from "./health_config.ts";
import type { Interval } from "./series.ts";

const TRIGGERS = ["platform_low_eps", "lag_high", "high_drop_rate", "consumer_backlog"] as const;
export type HealthTrigger = typeof TRIGGERS[number];
export type HealthStatus = "warming_up" | "ok" | "degraded";

/** Plain JSON, to be stored with the cursor. */
export interface HealthState {
  status: HealthStatus;
  reasons: HealthTrigger[];
  /** The window being filled. The first is only partly seen, and is not judged. */
  open: { start: number; events: number; lost: number; partial: boolean } | null;
  latest: { eventTime: number; lagMs: number; backlog: number };
  /** Of the last closed window. */
  closed: { rate: number; coverage: number; backlog: number };
  /** Events per second. */
  baseline: number;
  learntWindows: number;
  thinWindows: number;
  goodWindows: number;
  recalibrating: number;
  streaks: Partial<Record<HealthTrigger, number>>;
}

/** One event, or several from about the same moment. Times are in milliseconds. */
export interface Observation {
  /** The stream's own time stamp, never the author's. */
  eventTime: number;
  receivedAt: number;
  events?: number;
  lost?: number;
  backlog?: number;
}

export interface HealthReport {
  status: HealthStatus;
  /** Whether rechecks should wait. */
  gated: boolean;
  reasons: (HealthTrigger | "stream_stalled" | "recalibrating")[];
  coverage: number;
  eventsPerSecond: number;
  baselineEventsPerSecond: number;
  lagSeconds: number;
}

export function initialHealth(): HealthState {
  return {
    status: "warming_up",
    reasons: [],
    open: null,
    latest: { eventTime: 0, lagMs: 0, backlog: 0 },
    closed: { rate: 0, coverage: 1, backlog: 0 },
    baseline: 0,
    learntWindows: 0,
    thinWindows: 0,
    goodWindows: 0,
    recalibrating: 0,
    streaks: {},
  };
}

/** The next state, and any stretch of event time found to be incomplete, for masking. Stretches never overlap. */
export function observeHealth(
  previous: HealthState,
  { eventTime, receivedAt, events = 1, lost = 0, backlog = 0 }: Observation,
  config: HealthConfig = DEFAULT_HEALTH_CONFIG,
): { state: HealthState; outage: Interval | null } {
  const { windowMs } = config;
  const start = Math.floor(eventTime / windowMs) * windowMs;
  let open = previous.open ?? { start, events: 0, lost: 0, partial: true };
  // A replay of a window that is already judged.
  if (start < open.start) return { state: previous, outage: null };

  const state = { ...previous };
  let outage: Interval | null = null;
  if (start > open.start) {
    const thin = !open.partial && closeWindow(state, open, config);
    const silent = (start - open.start) / windowMs - 1;
    // Further silent windows would change nothing, however long the gap.
    for (let n = 0; n < Math.min(silent, config.badWindows); n++) {
      closeWindow(state, { events: 0, lost: 0 }, config);
    }
    if (thin || (silent > 0 && expectsEvents(state, config))) {
      outage = { start: thin ? open.start : open.start + windowMs, end: start };
    }
    open = { start, events: 0, lost: 0, partial: false };
  }
  state.open = { ...open, events: open.events + events, lost: open.lost + lost };
  state.latest = { eventTime, lagMs: Math.max(0, receivedAt - eventTime), backlog };
  return { state, outage };
}

/** `now` reveals a stream that has stopped, which no event can. */
export function healthReport(
  state: HealthState,
  now: number,
  config: HealthConfig = DEFAULT_HEALTH_CONFIG,
): HealthReport {
  const { eventTime, lagMs } = state.latest;
  const reasons: HealthReport["reasons"] = [...state.reasons];
  const stalled = state.open !== null && now - (eventTime + lagMs) > config.lagHighMs;
  if (stalled) reasons.push("stream_stalled");
  if (state.recalibrating > 0) reasons.push("recalibrating");
  if (state.status === "warming_up" && lagMs > config.lagHighMs) reasons.push("lag_high");
  return {
    status: stalled ? "degraded" : state.status,
    gated: reasons.length > 0,
    reasons,
    coverage: stalled ? 0 : state.closed.coverage,
    eventsPerSecond: stalled ? 0 : state.closed.rate,
    baselineEventsPerSecond: state.baseline,
    lagSeconds: (stalled ? now - eventTime : lagMs) / SECOND,
  };
}

/** Below this many events a window, a thin or empty window is chance rather than an outage. */
const MIN_EXPECTED_EVENTS = 30;

function expectsEvents({ baseline }: HealthState, { windowMs }: HealthConfig): boolean {
  return baseline * windowMs / SECOND >= MIN_EXPECTED_EVENTS;
}

/** Judges a window into the caller's own copy of the state. True if the window was incomplete. */
function closeWindow(
  state: HealthState,
  { events, lost }: { events: number; lost: number },
  config: HealthConfig,
): boolean {
  const { lagMs, backlog } = state.latest;
  const rate = events / (config.windowMs / SECOND);
  const judged = state.status !== "warming_up" && expectsEvents(state, config);
  const coverage = judged ? Math.min(1, rate / state.baseline) : 1;
  const growing = backlog - state.closed.backlog > config.backlogGrowth;
  const holds: Record<HealthTrigger, boolean> = {
    platform_low_eps: coverage < config.coverageLow,
    lag_high: lagMs > config.lagHighMs,
    high_drop_rate: lost > config.dropFractionHigh * (events + lost),
    consumer_backlog: growing && lagMs > config.lagRecoverMs,
  };
  state.closed = { rate, coverage, backlog };
  if (events > 0) {
    const thin = holds.platform_low_eps ||
      (state.status === "degraded" && coverage <= config.coverageRecover);
    learn(state, rate, thin, config);
  }
  if (state.status === "warming_up") {
    if (state.learntWindows >= config.warmupWindows) state.status = "ok";
  } else {
    const good = coverage > config.coverageRecover && lagMs < config.lagRecoverMs && !growing &&
      !holds.high_drop_rate;
    advance(state, holds, good, config);
  }
  return holds.platform_low_eps || holds.high_drop_rate;
}

/** Lag does not stop learning, since a late window holds as many events as a timely one. */
function learn(state: HealthState, rate: number, thin: boolean, config: HealthConfig): void {
  state.thinWindows = thin ? state.thinWindows + 1 : 0;
  if (thin && state.thinWindows <= config.maxFrozenWindows) return;
  // A plain mean at first, so that the first window does not linger in the baseline.
  const weight = Math.max(2 / (config.ewmaSpan + 1), 1 / ++state.learntWindows);
  state.baseline += weight * (rate - state.baseline);
}

function advance(
  state: HealthState,
  holds: Record<HealthTrigger, boolean>,
  good: boolean,
  config: HealthConfig,
): void {
  const holding = TRIGGERS.filter((trigger) => holds[trigger]);
  state.streaks = Object.fromEntries(holding.map((trigger) => [trigger, (state.streaks[trigger] ?? 0) + 1]));
  const tripped = holding.filter((trigger) => (state.streaks[trigger] ?? 0) >= config.badWindows);
  state.goodWindows = good ? state.goodWindows + 1 : 0;
  state.recalibrating = Math.max(0, state.recalibrating - 1);
  if (tripped.length > 0) {
    state.status = "degraded";
    state.reasons = TRIGGERS.filter((trigger) =>
      tripped.includes(trigger) || state.reasons.includes(trigger)
    );
    state.recalibrating = 0;
  } else if (state.status === "degraded" && state.goodWindows >= config.goodWindows) {
    state.status = "ok";
    state.reasons = [];
    state.recalibrating = config.recalibrationWindows;
  }
}
