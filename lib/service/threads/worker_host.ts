import { getHeapStatistics } from "node:v8";
import { receiveMessageOnPort, workerData } from "node:worker_threads";
import { UserError } from "@/lib/base/errors.ts";
import { keepHeapSmall } from "@/lib/base/heap.ts";
import type { Config } from "@/lib/config/load.ts";
import type { FromWorker, ToWorker } from "./messages.ts";

const HEAP_CHECK_INTERVAL_MS = 500;

export interface WorkerTask<In> {
  receive(message: In): void;
  stop(): Promise<void>;
}

/** Runs inside a worker: answers the supervisor, and passes every other message to the task. */
export function hostWorker<In extends { type: string }, Out>(
  start: (config: Config, post: (message: Out) => void) => WorkerTask<In> | Promise<WorkerTask<In>>,
): void {
  const port: MessagePort = workerData;
  const post = (message: Out | FromWorker): void => port.postMessage(message);
  let task: WorkerTask<In> | undefined;
  crashOnceOutOfMemory();
  port.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
    if (data.type === "start") {
      try {
        task = await start(data.config, post);
        post({ type: "ready" });
        await keepHeapSmall();
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        post({ type: "refused", reason: error.message });
      }
    } else if (data.type === "stop") {
      await task?.stop();
      post({ type: "stopped" });
    } else task?.receive(data);
  };
}

/**
 * When an async function fills the heap, Deno abandons it without a word, raises the limit, and lets the thread
 * run on with that work never to finish. The raised limit is the only sign.
 */
function crashOnceOutOfMemory(): void {
  const limit = getHeapStatistics().heap_size_limit;
  setInterval(() => {
    if (getHeapStatistics().heap_size_limit > limit) throw new Error("The thread ran out of memory");
  }, HEAP_CHECK_INTERVAL_MS);
}

/** While a socket has a backlog, Deno can leave a worker's messages waiting for seconds. This takes them now. */
export function takeWaitingMessages(): void {
  for (let waiting; (waiting = receiveMessageOnPort(workerData));) {
    workerData.dispatchEvent(new MessageEvent("message", { data: waiting.message }));
  }
}

/** Gathers items into one message, from the first until `schedule` calls back. */
export function coalesce<Item>(
  send: (items: Item[]) => void,
  schedule: (flush: () => void) => void = (flush) => setTimeout(flush),
): (item: Item) => void {
  let items: Item[] = [];
  return (item) => {
    if (items.push(item) > 1) return;
    schedule(() => {
      const batch = items;
      items = [];
      send(batch);
    });
  };
}
