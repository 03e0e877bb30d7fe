import { backoff, pause, SECOND } from "@/lib/base/clock.ts";
import { logger } from "@/lib/base/log.ts";
import type { ReadElsewhere } from "@/lib/protocol/events/large_events.ts";

/** A connection that lasts this long resets the back-off. */
const HEALTHY_AFTER = 5 * SECOND;
/** How a source is doing. It is public, so `problem` holds no address or secret. */
export interface SourceStatus {
  name: "tap" | "jetstream";
  connected: boolean;
  /** Nothing is wanted from it, so that it is not connected is no outage. */
  isUnneeded?: true;
  problem: string | null;
  reconnects: number;
}

export interface SourceOptions {
  onStatus(status: SourceStatus): void;
  /** Rejects when the signal aborts. Without it, every message is read in place. */
  readElsewhere?: ReadElsewhere;
  signal: AbortSignal;
}

export interface Ending {
  problem: string;
  /** For the log only. */
  detail: string;
  /** The connection brought something new, so the next attempt need not wait long. */
  madeProgress?: boolean;
}

/** Runs `connect`, which reads one connection to its end, again and again until the signal aborts. */
export async function reconnectForever(
  name: SourceStatus["name"],
  { onStatus, signal }: SourceOptions,
  connect: (onOpen: () => void) => Promise<Ending>,
): Promise<void> {
  const log = logger(name);
  let failures = 0;
  let lastProblem: string | undefined;
  for (let reconnects = 0; !signal.aborted; reconnects++) {
    let openedAt = Infinity;
    const { problem, detail, madeProgress } = await connect(() => {
      openedAt = performance.now();
      lastProblem = undefined;
      log.info(`Connected to ${name === "tap" ? "Tap" : "Jetstream"}`);
      onStatus({ name, connected: true, problem: null, reconnects });
    });
    if (signal.aborted) return;
    if (problem !== lastProblem) log.warn(problem, { detail });
    lastProblem = problem;
    onStatus({ name, connected: false, problem, reconnects });
    failures = madeProgress || performance.now() - openedAt > HEALTHY_AFTER ? 1 : failures + 1;
    await pause(backoff(failures, 100, 10 * SECOND) * (0.75 + Math.random() / 4), signal);
  }
}
