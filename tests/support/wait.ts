export { pause } from "@/lib/base/clock.ts";
import { pause } from "@/lib/base/clock.ts";

/** Polls until `check` gives something truthy. The deadline only ends a failing test; it measures nothing. */
export async function until(check, what = String(check), deadlineMs = 60_000) {
  const deadline = performance.now() + deadlineMs;
  while (true) {
    const result = await check();
    if (result) return result;
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await pause(20);
  }
}
