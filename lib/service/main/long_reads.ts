/** Work that reads the whole database gets a thread of its own, so that it delays no request and no write. */
import { pause } from "@/lib/base/clock.ts";
import { describeError, HttpError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import type { Plugin } from "@/lib/engine/context/plugin.ts";
import type { Preview } from "@/lib/engine/decide/what_if.ts";

export interface LongReads {
  preview: Preview;
  plugin: string;
}

const running = new Set<keyof LongReads>();

export function readInWorker<Task extends keyof LongReads>(
  task: Task,
  settings: LoadedSettings,
): Promise<LongReads[Task]> {
  if (running.has(task)) throw new HttpError(409, "The last one is still running");
  running.add(task);
  const worker = new Worker(new URL("../../../workers/reader.ts", import.meta.url), { type: "module" });
  return new Promise<LongReads[Task]>((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(event.message));
    };
    worker.postMessage({ task, settings });
  }).finally(() => {
    worker.terminate();
    running.delete(task);
  });
}

export async function readForPluginForever(
  plugin: Plugin,
  settings: LoadedSettings,
  signal: AbortSignal,
): Promise<void> {
  const task = plugin.longRead(settings);
  while (task && !signal.aborted) {
    await readInWorker("plugin", settings).catch((error) =>
      logger(plugin.labeler.name).error(`${task.what} failed, and the last one stays in place`, {
        detail: describeError(error),
      })
    );
    await pause(task.intervalMs, signal);
  }
}
