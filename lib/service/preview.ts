import type { LoadedSettings } from "@/lib/config/load.ts";
import type { Preview } from "@/lib/engine/what_if.ts";
import { HttpError } from "@/lib/web/mod.ts";

let isRunning = false;

/** Judging every subject takes long, so it gets a thread of its own, and only one at a time. */
export function previewInWorker(settings: LoadedSettings): Promise<Preview> {
  if (isRunning) throw new HttpError(409, "A preview is already running");
  isRunning = true;
  const worker = new Worker(new URL("../../workers/preview.ts", import.meta.url), { type: "module" });
  return new Promise<Preview>((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(event.message));
    };
    worker.postMessage(settings);
  }).finally(() => {
    worker.terminate();
    isRunning = false;
  });
}
