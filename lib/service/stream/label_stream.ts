/**
 * `subscribeLabels`. Each subscriber is a cursor into the label log, for replay and live alike,
 * so there is no hand-over at which a label could be missed or repeated.
 */
import { setImmediate } from "node:timers/promises";
import { isoTime, pause } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import { errorFrame, labelFrame } from "@/lib/protocol/labels/frames.ts";
import { headSeq, labelsAfter, retiredSeq } from "@/lib/store/labels/log.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const log = logger("stream");

const PAGE_SIZE = 250;
const MAX_BUFFERED_BYTES = 128 * 1024;
const POLICY_VIOLATION = 1008;

export interface SubscriberStatus {
  connectedAt: string;
  startCursor: number | null;
  lastSentSeq: number;
}

interface Subscriber extends SubscriberStatus {
  socket: WebSocket;
  isSending: boolean;
}

interface Page {
  after: number;
  last: number;
  frames: Uint8Array<ArrayBuffer>[];
}

export class LabelStream {
  readonly #subscribers = new Set<Subscriber>();
  /** Live subscribers all want the same page, so it is read and encoded once. */
  #sharedPage: Page | undefined;

  constructor(readonly db: Database, readonly stallMs: number) {}

  /** Serves a socket that is about to open. Without a cursor it gets only new labels. */
  serve(socket: WebSocket, cursor: number | null): void {
    const head = headSeq(this.db);
    const subscriber: Subscriber = {
      socket,
      connectedAt: isoTime(Date.now()),
      startCursor: cursor,
      lastSentSeq: Math.max(cursor ?? head, retiredSeq(this.db)),
      isSending: false,
    };
    socket.onclose = () => this.#subscribers.delete(subscriber);
    socket.onopen = () => {
      if (subscriber.lastSentSeq > head) {
        log.warn(
          "FutureCursor: a subscriber is ahead of this database. If labels were lost, set LABEL_SEQ_FLOOR above its cursor",
          { cursor, head },
        );
        return refuse(socket, "FutureCursor", `Cursor ${cursor} is past the newest label, ${head}`);
      }
      this.#subscribers.add(subscriber);
      void this.#catchUp(subscriber);
    };
  }

  /** Called after labels were committed. */
  wake(): void {
    this.#sharedPage = undefined;
    for (const subscriber of this.#subscribers) void this.#catchUp(subscriber);
  }

  get size(): number {
    return this.#subscribers.size;
  }

  subscribers(): SubscriberStatus[] {
    return [...this.#subscribers].map(({ connectedAt, startCursor, lastSentSeq }) => ({
      connectedAt,
      startCursor,
      lastSentSeq,
    }));
  }

  close(): void {
    for (const { socket } of this.#subscribers) socket.close(1001, "Shutting down");
    this.#subscribers.clear();
  }

  async #catchUp(subscriber: Subscriber): Promise<void> {
    if (subscriber.isSending) return;
    subscriber.isSending = true;
    const { socket } = subscriber;
    try {
      while (socket.readyState === WebSocket.OPEN) {
        const page = this.#pageAfter(subscriber.lastSentSeq);
        if (page.frames.length === 0) return;
        for (const frame of page.frames) socket.send(frame);
        subscriber.lastSentSeq = page.last;
        if (!await this.#drained(socket)) {
          log.warn("ConsumerTooSlow: a subscriber stopped reading", { lastSentSeq: subscriber.lastSentSeq });
          this.#subscribers.delete(subscriber);
          return refuse(
            socket,
            "ConsumerTooSlow",
            "The stream was not being read. Reconnect with your cursor",
          );
        }
      }
    } catch (error) {
      log.error("A label stream failed", { detail: describeError(error) });
      socket.close(1011, "Internal error");
    } finally {
      subscriber.isSending = false;
    }
  }

  #pageAfter(after: number): Page {
    if (this.#sharedPage?.after === after) return this.#sharedPage;
    const labels = labelsAfter(this.db, after, PAGE_SIZE);
    const page = { after, last: labels.at(-1)?.seq ?? after, frames: labels.map(labelFrame) };
    if (labels.length > 0) this.#sharedPage = page;
    return page;
  }

  /** Waits until the socket can take more. Returns false if it took nothing for too long. */
  async #drained(socket: WebSocket): Promise<boolean> {
    // Even a fast reader yields, so that its replay cannot hold up other requests.
    await setImmediate();
    let least = Infinity;
    let progressAt = 0;
    while (socket.readyState === WebSocket.OPEN && socket.bufferedAmount > MAX_BUFFERED_BYTES) {
      if (socket.bufferedAmount < least) [least, progressAt] = [socket.bufferedAmount, performance.now()];
      const stalledFor = performance.now() - progressAt;
      if (stalledFor > this.stallMs) return false;
      await pause(Math.min(100, 1 + stalledFor / 2));
    }
    return true;
  }
}

function refuse(socket: WebSocket, error: string, message: string): void {
  socket.send(errorFrame(error, message));
  socket.close(POLICY_VIOLATION, error);
}
