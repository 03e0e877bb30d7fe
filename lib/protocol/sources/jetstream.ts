import type { IncomingMessage } from "node:http";
import { clearTimeout, setTimeout } from "node:timers";
// @ts-types="@types/ws"
import { WebSocket } from "ws";
import { Batcher } from "@/lib/base/batcher.ts";
import { HOUR, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { MAX_EVENT_LENGTH, type SourceEvent } from "@/lib/protocol/events/events.ts";
import type { JetstreamItem } from "@/lib/protocol/events/jetstream_events.ts";
import { readAnySize } from "@/lib/protocol/events/large_events.ts";
import { IncomingFrames } from "./incoming_frames.ts";
import { type Ending, reconnectForever, type SourceOptions } from "./source.ts";

/** The least that a Jetstream server is known to keep. Version 1 clamps an older cursor without a word. */
const LOOKBACK = 24 * HOUR;
/** The whole network's account events pass any filter, so a real stream never falls silent for this long. */
const LONGEST_SILENCE = HOUR;
/** Version 1 can reorder events around a cursor. */
const REWIND = 3 * SECOND;
/** A server can answer pings and still have stalled, so a connection is replaced after this many idle times. */
const IDLE_TIMES_TO_RENEW = 10;
const RENEWAL = new Error("The connection is being replaced");

/** A time is good on any Jetstream server, but a sequence number only on the one that gave it. */
export interface JetstreamCursor {
  timeUs: number;
  seq?: number;
  url?: string;
  /** When a backfill was started to make up for this cursor being too old. */
  repairedAt?: number;
}

export interface JetstreamOptions extends SourceOptions {
  url: string;
  collections: readonly string[];
  idleMs: number;
  /** The last cursor committed. */
  cursor: JetstreamCursor;
  /** Stores the events and the cursor together, or throws. */
  commit(events: SourceEvent[], cursor: JetstreamCursor): Promise<void>;
  /** Events were missed. Resolves once that is on record together with the cursor to go on from. */
  onGap(cursor: JetstreamCursor): Promise<void>;
}

export function followJetstream(options: JetstreamOptions): Promise<void> {
  const reader = new JetstreamReader(options);
  return reconnectForever("jetstream", options, (onOpen) => reader.readConnection(onOpen));
}

/** The address to subscribe at. `/subscribe` is assumed when the URL has no path. */
export function subscriptionUrl(address: string, collections: readonly string[]): URL {
  const url = new URL(address);
  if (url.pathname === "/") url.pathname = "/subscribe";
  for (const collection of collections) {
    url.searchParams.append(isVersion2(url) ? "collections" : "wantedCollections", collection);
  }
  return url;
}

function isVersion2(url: URL): boolean {
  return url.pathname.includes("/xrpc/");
}

class JetstreamReader {
  #cursor: JetstreamCursor;
  /** Rewinding after a connection that brought nothing new could repeat the same events for ever. */
  #mayRewind = true;
  /** A cursor that has just been moving is one that the server still has, however old it is. */
  #isCursorFresh = false;

  constructor(readonly options: JetstreamOptions) {
    this.#cursor = options.cursor;
  }

  async readConnection(onOpen: () => void): Promise<Ending> {
    const start = this.#cursor;
    let detail = "closed by Jetstream";
    try {
      if (!this.#isCursorFresh && Date.now() - (start.repairedAt ?? start.timeUs / 1000) > LOOKBACK) {
        await this.#repairGap();
      }
      while (await this.#read(onOpen) === "renew") this.#mayRewind = false;
    } catch (error) {
      detail = describeError(error);
    }
    const madeProgress = this.#mayRewind = this.#cursor.timeUs > start.timeUs ||
      (this.#cursor.seq ?? 0) > (start.seq ?? 0);
    this.#isCursorFresh = madeProgress;
    return { problem: "Jetstream is not reachable at JETSTREAM_WS. Retrying", detail, madeProgress };
  }

  async #read(onOpen: () => void): Promise<"closed" | "renew"> {
    const { signal, idleMs } = this.options;
    const socket = new WebSocket(this.#url(), {
      handshakeTimeout: 10 * SECOND,
      maxPayload: 8 * MAX_EVENT_LENGTH,
      // One bad byte would end every connection at the same event.
      skipUTF8Validation: true,
    });
    const frames = new IncomingFrames(socket, signal);
    const batcher = new Batcher<JetstreamItem>((items) => this.#commit(items), signal);
    const end = (error: Error): void => frames.fail(error);
    const watchdog = watchSilence(frames, idleMs);
    socket.on("unexpected-response", (_request, response) => void refusal(response).then(end));
    socket.on("open", onOpen);
    let isFirst = true;
    try {
      for await (const text of frames) {
        watchdog.noteEvent();

        const item = await readAnySize("jetstream", text, this.options);
        if (item.notice === "OutdatedCursor") await this.#repairGap();
        else if (item.notice) throw new Error(item.notice);
        else {
          if (isFirst && item.timeUs) await this.#checkForGap(item.timeUs);
          isFirst &&= !item.timeUs;
          await batcher.add(item);
        }
      }
      return "closed";
    } catch (error) {
      if (error === RENEWAL) return "renew";
      if (describeError(error).includes("CursorTooOld")) await this.#repairGap();
      throw error;
    } finally {
      watchdog.stop();
      socket.terminate();
      await batcher.flush();
    }
  }

  #url(): URL {
    const { url: address, collections } = this.options;
    const url = subscriptionUrl(address, collections);
    const { timeUs, seq } = this.#cursor;
    const bySeq = isVersion2(url) && seq !== undefined && this.#cursor.url === address;
    url.searchParams.set("cursor", String(bySeq ? seq : timeUs - (this.#mayRewind ? REWIND * 1000 : 0)));
    return url;
  }

  /** A server that keeps less than the cursor needs shows it only by where it starts. */
  async #checkForGap(firstTimeUs: number): Promise<void> {
    if (firstTimeUs - this.#cursor.timeUs > LONGEST_SILENCE * 1000) await this.#repairGap();
  }

  /** Goes on by time, which every server clamps to the oldest event that it still has. */
  async #repairGap(): Promise<void> {
    if (Date.now() - (this.#cursor.repairedAt ?? 0) < HOUR) return;
    const cursor = { timeUs: this.#cursor.timeUs, repairedAt: Date.now() };
    await this.options.onGap(cursor);
    this.#cursor = cursor;
  }

  async #commit(items: JetstreamItem[]): Promise<void> {
    let cursor = this.#cursor;
    for (const { timeUs = 0, seq } of items) {
      // The first event outranks a starting point that was only our own clock's.
      const floor = cursor.url === undefined && timeUs > 0 ? 0 : cursor.timeUs;
      cursor = { timeUs: Math.max(floor, timeUs), seq: seq ?? cursor.seq, url: this.options.url };
    }
    await this.options.commit(items.flatMap(({ event }) => event ?? []), cursor);
    this.#cursor = cursor;
  }
}

/** Pings halfway through an idle time, and ends the connection if the other half brings nothing either. */
function watchSilence(
  frames: IncomingFrames,
  idleMs: number,
): { noteEvent(): void; stop(): void } {
  const { socket } = frames;
  let isAnswerOwed = false;
  let quietHalves = 0;
  const timer = setTimeout(() => {
    if (frames.isHeldUp) [isAnswerOwed, quietHalves] = [false, 0];
    if (isAnswerOwed) {
      return frames.fail(new Error(`Nothing arrived for ${idleMs} ms, not even the answer to a ping`));
    }
    if (++quietHalves >= 2 * IDLE_TIMES_TO_RENEW) return frames.fail(RENEWAL);
    isAnswerOwed = true;
    if (socket.readyState === WebSocket.OPEN) socket.ping();
    timer.refresh();
  }, idleMs / 2);
  for (const sign of ["open", "ping", "pong"]) socket.on(sign, () => isAnswerOwed = false);
  return {
    noteEvent(): void {
      [isAnswerOwed, quietHalves] = [false, 0];
      timer.refresh();
    },
    stop: () => clearTimeout(timer),
  };
}

async function refusal(response: IncomingMessage): Promise<Error> {
  const { value = "" } = await response[Symbol.asyncIterator]().next().catch(() => ({ value: "" }));
  return new Error(`HTTP ${response.statusCode} ${String(value).slice(0, 200)}`);
}
