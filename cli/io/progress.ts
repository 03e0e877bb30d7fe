import { SECOND } from "@/lib/base/clock.ts";
import type { ProgressListener } from "@/lib/base/progress.ts";

/** Says nothing of quick work. After that it gives a line every second, and one to end each step that had any. */
export function progressLines(
  write: (line: string) => void,
  now: () => number = () => performance.now(),
): ProgressListener {
  let shownAt: number | undefined;
  let shownStep: string | undefined;
  return (step, done, total) => {
    shownAt ??= now();
    const isEnd = done >= total;
    if (now() - shownAt < SECOND && !(isEnd && step === shownStep)) return;
    [shownAt, shownStep] = [now(), isEnd ? undefined : step];
    write(`${step}: ${done} of ${total} (${Math.floor(100 * done / total)}%)`);
  };
}
