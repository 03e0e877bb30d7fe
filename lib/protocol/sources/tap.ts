import { Buffer } from "node:buffer";
import type { Duplex } from "node:stream";
import { WebSocket } from "ws";
import { Batcher } from "@/lib/base/batcher.ts";
import { SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import type { SourceEvent } from "@/lib/protocol/events/events.ts";
import { isLarge, readAnySize } from "@/lib/protocol/events/large_events.ts";
import type { TapItem } from "@/lib/protocol/events/tap_events.ts";
import { IncomingFrames } from "./incoming_frames.ts";
import { reconnectForever, type SourceOptions } from "./source.ts";
import { TapBatch } from "./tap_batch.ts";

/** Longer than Tap waits before it sends an unacknowledged event again. */
const STUCK_AFTER = 150 * SECOND;
const STUCK = "stuck";
const PING_EVERY = 10 * SECOND;
const MOST_BEING_READ = 16;

export interface TapOptions extends SourceOptions {
  stuckAfterMs?: number;
  url: string;
  password: string | undefined;
  /** Stores the events durably, or throws. They come a few at a time, and can be gone through more than once. */
  commit(parts: Iterable<SourceEvent[]>): Promise<void>;
}

/** Follows Tap until the signal aborts, reconnecting for ever. */
export function followTap(options: TapOptions): Promise<void> {
  return reconnectForever("tap", options, async (onOpen) => {
    const detail = await readConnection(options, onOpen);
    return { detail, problem: explain(detail, options.password) };
  });
}

/** Asks Tap to track more accounts. */
export async function addRepos(tap: Pick<TapOptions, "url" | "password">, dids: string[]): Promise<void> {
  const response = await callTap(tap, "/repos/add", { dids });
  if (!response.ok) throw new Error(`Tap answered /repos/add with HTTP ${response.status}`);
}

export async function callTap(
  { url, password }: Pick<TapOptions, "url" | "password">,
  path: string,
  body?: unknown,
): Promise<Response> {
  const response = await fetch(`${url.replace(/^ws/, "http")}${path}`, {
    method: body ? "POST" : "GET",
    headers: {
      "content-type": "application/json",
      ...authorization(password),
    },
    body: body ? JSON.stringify(body) : undefined,
    signal: AbortSignal.timeout(30 * SECOND),
  });
  return new Response(await response.text() || null, response);
}

function authorization(password: string | undefined): Record<string, string> {
  return password ? { authorization: `Basic ${Buffer.from(`admin:${password}`).toString("base64")}` } : {};
}

/**
 * Reads one connection to its end, and returns why it ended. `@atproto/tap` is not used for this: it leaves an
 * event that fails its schema without an ack, which blocks that account for good, and it sends acks again on
 * a later connection, where Tap's ids may have restarted.
 */
async function readConnection(options: TapOptions, onOpen: () => void): Promise<string> {
  const { signal, stuckAfterMs = STUCK_AFTER } = options;
  const channel = new WebSocket(`${options.url.replace(/^http/, "ws")}/channel`, {
    headers: authorization(options.password),
    handshakeTimeout: 10 * SECOND,
    // One bad byte would end every connection at the same event.
    skipUTF8Validation: true,
  });
  const frames = new IncomingFrames(channel, signal);
  let socket: Duplex | undefined;
  channel.on("upgrade", (response) => socket = response.socket).on("open", onOpen);
  const batcher = new Batcher<string | TapItem>(async (messages) => {
    const batch = new TapBatch(messages);
    await options.commit(batch);
    // Corked, the batch's acks leave in one write. Tap sends again whatever a closed socket did not take.
    socket?.cork();
    for (const id of batch.ids) channel.send(JSON.stringify({ type: "ack", id }));
    socket?.uncork();
  }, signal);

  const end = (why: string): void => frames.fail(new Error(why));
  let heardAt = performance.now();
  let answeredAt = heardAt;
  channel.on("pong", () => answeredAt = performance.now());
  const heartbeat = setInterval(() => {
    if (channel.isPaused) answeredAt = performance.now();
    if (performance.now() - Math.max(heardAt, answeredAt) > 3 * PING_EVERY) end("Tap answers no ping");
    else if (channel.readyState === WebSocket.OPEN) channel.ping();
  }, PING_EVERY);
  const stall = setInterval(async () => {
    if (frames.isHeldUp) heardAt = performance.now();
    else if (performance.now() - heardAt >= stuckAfterMs && await holdsEvents(options)) end(STUCK);
  }, stuckAfterMs / 5);

  const beingRead = new Set<Promise<void>>();
  try {
    for await (const text of frames) {
      heardAt = performance.now();
      if (!isLarge(text)) {
        await batcher.add(text);
        continue;
      }
      const adding = Promise.resolve(readAnySize("tap", text, options)).then(
        (item) => batcher.add(item),
        () => {},
      );
      // Each event has its own ack and revision, so others may overtake one that is being read elsewhere.
      beingRead.add(adding);
      void adding.then(() => beingRead.delete(adding));
      if (beingRead.size >= MOST_BEING_READ) await Promise.race(beingRead);
    }
    return "closed by Tap";
  } catch (error) {
    return describeError(error);
  } finally {
    clearInterval(heartbeat);
    clearInterval(stall);
    channel.terminate();
    await batcher.flush();
  }
}

/** A quiet Tap has nothing to send. A stuck one has. */
async function holdsEvents(tap: TapOptions): Promise<boolean> {
  const stats = await callTap(tap, "/stats/outbox-buffer").then((response) => response.json()).catch(() =>
    undefined
  );
  return stats?.outbox_buffer > 0;
}

function explain(ending: string, password: string | undefined): string {
  if (ending === STUCK) {
    return "Tap holds events but sends none. Check that no other client is connected, or restart Tap";
  }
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
