import type { ClientRequest } from "node:http";
import { TapChannel } from "@atproto/tap";
import { backoff, pause, SECOND } from "@/lib/clock.ts";
import { describeError } from "@/lib/errors.ts";
import { logger } from "@/lib/log.ts";
import { Batcher } from "./batcher.ts";
import type { SourceEvent } from "./events.ts";
import type { SourceStatus } from "./source.ts";
import { readTapMessage } from "./tap_events.ts";

const log = logger("tap");

/** A connection that lasts this long resets the back-off. */
const HEALTHY_AFTER = 5 * SECOND;

export interface TapOptions {
  url: string;
  password: string | undefined;
  /** Stores the events durably, or throws. */
  commit(events: SourceEvent[]): Promise<void>;
  onStatus(status: SourceStatus): void;
  signal: AbortSignal;
}

/** Follows Tap until the signal aborts, reconnecting for ever. */
export async function followTap(options: TapOptions): Promise<void> {
  let failures = 0;
  let lastProblem: string | undefined;
  for (let reconnects = 0; !options.signal.aborted; reconnects++) {
    let openedAt = Infinity;
    const ending = await readConnection(options, () => {
      openedAt = performance.now();
      lastProblem = undefined;
      log.info("Connected to Tap");
      options.onStatus({ name: "tap", connected: true, problem: null, reconnects });
    });
    if (options.signal.aborted) return;
    const problem = explain(ending, options.password);
    if (problem !== lastProblem) log.warn(problem, { detail: ending });
    lastProblem = problem;
    options.onStatus({ name: "tap", connected: false, problem, reconnects });
    failures = performance.now() - openedAt > HEALTHY_AFTER ? 1 : failures + 1;
    await pause(backoff(failures, 100, 10 * SECOND) * (0.75 + Math.random() / 4), options.signal);
  }
}

/**
 * Reads one connection to its end, and returns why it ended. Tap's ids can restart, so an ack must not
 * outlive its connection: each one gets a new channel, and the library's own reconnection is turned off.
 */
async function readConnection(options: TapOptions, onOpen: () => void): Promise<string> {
  const channel = new TapChannel(`${options.url.replace(/^http/, "ws")}/channel`, {
    onEvent: () => {},
    onError: () => {},
  }, {
    adminPassword: options.password,
    handshakeTimeout: 10 * SECOND,
    onReconnectError: (error: unknown) => {
      throw error;
    },
    finishRequest: (request: ClientRequest) => {
      request.once("upgrade", onOpen);
      request.end();
    },
  });
  const batcher = new Batcher<ReturnType<typeof readTapMessage>>(async (messages) => {
    await options.commit(messages.map(({ event }) => event));
    for (const { id } of messages) if (id !== undefined) void channel.ackEvent(id);
  }, options.signal);
  // The library drops a message that fails its schema without an ack, which blocks that account for good.
  Object.assign(channel, { processWsEvent: (frame: unknown) => batcher.add(readTapMessage(String(frame))) });

  const stop = (): void => void channel.destroy();
  options.signal.addEventListener("abort", stop);
  try {
    await channel.start();
    return "closed by Tap";
  } catch (error) {
    return describeError(error);
  } finally {
    options.signal.removeEventListener("abort", stop);
    await batcher.flush();
  }
}

function explain(ending: string, password: string | undefined): string {
  const status = /Unexpected server response: (\d+)/.exec(ending)?.[1];
  if (status === "401" || status === "403") {
    return password
      ? "Tap refused the password: TAP_ADMIN_PASSWORD is wrong. Give it the value that Tap has"
      : "Tap asks for a password. Set TAP_ADMIN_PASSWORD to the value that Tap has";
  }
  if (status === "400") {
    return "Tap refused the channel, as it does in webhook mode. Unset its TAP_WEBHOOK_URL";
  }
  if (status) return `TAP_URL answers with HTTP ${status} instead of Tap's channel. Check the address`;
  return "Tap is not reachable at TAP_URL. Retrying";
}
