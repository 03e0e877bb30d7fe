/** Does from inside a thread some of what `MEMORY_FLAGS` does, so that Assay stays small however it is started. */
import { getHeapSpaceStatistics } from "node:v8";

const CHECK_INTERVAL_MS = 250;
/** More garbage than the flags allow, so that with them only a growth of live data sets it off. */
const GROWTH = { share: 0.25, bytes: 14 * 1024 * 1024 };
/** The flags hold the young space to 4 MB. Without them the main thread's grows, and only a full collection shrinks it. */
const MOST_YOUNG_BYTES = 5 * 1024 * 1024;
/** Steady requests widen it again within one check, and each collection stops the thread for tens of milliseconds. */
const YOUNG_REST_MS = 5000;

/** Deno's types do not list this kind. */
const INSPECTOR = { name: "sys", kind: "inspector" } as unknown as Deno.PermissionDescriptor;

/** Frees what starting left behind, and from then on collects whenever the thread's old objects have grown by much. */
export async function keepHeapSmall(): Promise<Disposable> {
  await collectGarbage();
  let least = oldBytes();
  let isCollecting = false;
  let restsUntil = 0;
  const timer = setInterval(async () => {
    const bytes = oldBytes();
    least = Math.min(least, bytes);
    const isYoungDue = performance.now() >= restsUntil && youngBytes() > MOST_YOUNG_BYTES;
    const hasGrown = isYoungDue || bytes > least * (1 + GROWTH.share) + GROWTH.bytes;
    if (isCollecting || !hasGrown) return;
    isCollecting = true;
    await collectGarbage();
    [least, isCollecting, restsUntil] = [oldBytes(), false, performance.now() + YOUNG_REST_MS];
  }, CHECK_INTERVAL_MS);
  return { [Symbol.dispose]: () => clearInterval(timer) };
}

function oldBytes(): number {
  return getHeapSpaceStatistics().filter(({ space_name }) => !space_name.startsWith("new_"))
    .reduce((sum, { space_used_size }) => sum + space_used_size, 0);
}

function youngBytes(): number {
  return getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space")?.space_size ?? 0;
}

/** The inspector is the only way to ask that needs no flag. A session within the thread opens no port. */
async function collectGarbage(): Promise<void> {
  if (Deno.permissions.querySync(INSPECTOR).state !== "granted") return;
  const { Session } = await import("node:inspector");
  const session = new Session();
  session.connect();
  await new Promise((resolve) => session.post("HeapProfiler.collectGarbage", resolve));
  // Not from within its own callback.
  setTimeout(() => session.disconnect());
}
