import { type MessagePort as NodePort, Worker } from "node:worker_threads";
import { backoff, MINUTE, pause, SECOND } from "@/lib/base/clock.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import { THREAD_LIMITS } from "@/lib/base/memory_flags.ts";
import type { Config } from "@/lib/config/load.ts";
import type { FromWorker, ToWorker } from "@/lib/service/threads/messages.ts";

const log = logger("supervisor");

const STOP_TIMEOUT = 8 * SECOND;
/** The error that ended a worker can be told after its exit, and says more. */
const LATE_ERROR_WAIT_MS = 250;

export interface WorkerStatus {
  running: boolean;
  restarts: number;
}

export interface SupervisorOptions<Out> {
  name: string;
  url: URL;
  config: Config;
  onMessage(message: Out): void;
  /** Called once a crashed worker has been replaced. */
  onRestart?(): void;
}

/** Keeps one worker running. */
export class Supervisor<In, Out extends { type: string }> {
  readonly status: WorkerStatus = { running: false, restarts: 0 };
  readonly #stopping = new AbortController();
  readonly #stopped = Promise.withResolvers<void>();
  #worker: Worker | undefined;
  #port: MessagePort | undefined;
  #recentCrashes = 0;

  constructor(readonly options: SupervisorOptions<Out>) {}

  /** Rejects if the worker fails before it is ready. A later crash restarts it. */
  start(): Promise<void> {
    const { promise, resolve, reject } = Promise.withResolvers<void>();
    const { url, name } = this.options;
    // A channel of its own, because a worker cannot take waiting messages from the built-in one.
    const { port1: port, port2 } = new MessageChannel();
    const worker = new Worker(url, {
      name,
      resourceLimits: THREAD_LIMITS,
      workerData: port2,
      transferList: [port2 as unknown as NodePort],
    });
    [this.#worker, this.#port] = [worker, port];
    const startedAt = performance.now();
    const fail = (error: Error): void => {
      if (worker !== this.#worker) return;
      this.#end();
      if (!this.status.running) return reject(error);
      this.status.running = false;
      if (performance.now() - startedAt > MINUTE) this.#recentCrashes = 0;
      void this.#restart(error);
    };
    worker.on("error", fail);
    worker.on("exit", (code) => {
      if (worker !== this.#worker) return;
      setTimeout(() => fail(new Error(`It ended with status ${code}`)), LATE_ERROR_WAIT_MS);
    });
    port.onmessage = ({ data: message }: MessageEvent<FromWorker>) => {
      if (message.type === "ready") {
        this.status.running = true;
        resolve();
      } else if (message.type === "refused") fail(new UserError(message.reason));
      else if (message.type === "stopped") this.#stopped.resolve();
      else this.options.onMessage(message);
    };
    this.post({ type: "start", config: this.options.config });
    return promise;
  }

  post(message: In | ToWorker, transfer: Transferable[] = []): void {
    this.#port?.postMessage(message, transfer);
  }

  /** Lets the worker finish what it is writing. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    if (this.status.running) {
      this.post({ type: "stop" });
      const timer = setTimeout(this.#stopped.resolve, STOP_TIMEOUT);
      await this.#stopped.promise;
      clearTimeout(timer);
    }
    this.status.running = false;
    this.#end();
  }

  #end(): void {
    this.#port?.close();
    void this.#worker?.terminate();
    this.#worker = this.#port = undefined;
  }

  async #restart(cause: unknown): Promise<void> {
    log.error(`The ${this.options.name} worker crashed`, { detail: describeError(cause) });
    await pause(backoff(++this.#recentCrashes, 200, 30 * SECOND), this.#stopping.signal);
    if (this.#stopping.signal.aborted) return this.#stopped.resolve();
    this.status.restarts++;
    await this.start().then(this.options.onRestart, (error) => this.#restart(error));
  }
}
