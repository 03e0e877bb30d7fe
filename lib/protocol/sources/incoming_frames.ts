import type { Buffer } from "node:buffer";
import type { WebSocket } from "ws";

/** About a full batch of ordinary events. */
const MOST_WAITING_BYTES = 1024 * 1024;
/** About what a waiting frame costs, however short it is. */
const LEAST_FRAME_BYTES = 128;

const weightOf = (frame: Buffer): number => Math.max(frame.length, LEAST_FRAME_BYTES);

/**
 * A socket's messages, as text. The stream that `ws` offers stops reading after 16 of them, which would give each
 * 64 kB of a backlog a commit of its own. This one stops by size.
 */
export class IncomingFrames implements AsyncIterable<string> {
  /** The reader is still busy with a frame, so a silence is not the sender's. */
  isHeldUp = false;
  #waiting: Buffer[] = [];
  #waitingBytes = 0;
  #isClosed = false;
  #error: unknown;
  #wake = (): void => {};

  constructor(readonly socket: WebSocket, readonly signal: AbortSignal) {
    socket.on("message", (frame: Buffer) => {
      this.#waiting.push(frame);
      if ((this.#waitingBytes += weightOf(frame)) > MOST_WAITING_BYTES) socket.pause();
      this.#wake();
    });
    socket.on("error", (error) => this.fail(error));
    socket.on("close", () => {
      this.#isClosed = true;
      this.#wake();
    });
  }

  /** Has the reading throw this. Ending a socket raises an error of its own, so only the first is kept. */
  fail(error: unknown): void {
    this.#error ??= error;
    this.#wake();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<string> {
    const abort = (): void => this.fail(this.signal.reason);
    this.signal.addEventListener("abort", abort);
    try {
      while (this.#error === undefined && !this.signal.aborted) {
        const frame = this.#waiting.shift();
        if (frame) {
          this.#waitingBytes -= weightOf(frame);
          this.isHeldUp = true;
          yield String(frame);
          this.isHeldUp = false;
        } else if (this.#isClosed) return;
        else {
          if (this.socket.isPaused) this.socket.resume();
          await new Promise<void>((resolve) => this.#wake = resolve);
        }
      }
      throw this.#error ?? this.signal.reason;
    } finally {
      this.signal.removeEventListener("abort", abort);
    }
  }
}
