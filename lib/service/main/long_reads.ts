/** Work that reads the whole database gets a thread of its own, so that it delays no request and no write. */
import { pause, SECOND } from "@/lib/base/clock.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import type { Preview } from "@/lib/engine/decide/what_if.ts";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import { HttpError } from "@/lib/web/routing/mod.ts";

export interface LongReads {
  preview: Preview;
  factsExport: string;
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

export async function exportFactsForever(settings: LoadedSettings, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await readInWorker("factsExport", settings)
      .catch((error) =>
        logger("drift").error("The facts export failed, and the last one stays in place", {
          detail: describeError(error),
        })
      );
    await pause(settings.FACTS_EXPORT_INTERVAL * SECOND, signal);
  }
}
