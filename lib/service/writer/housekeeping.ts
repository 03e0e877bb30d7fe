/** The writer's background work for the plugin: the disk brake, and its upkeep. */
import { setImmediate } from "node:timers/promises";
import { pause } from "@/lib/base/clock.ts";
import { logger } from "@/lib/base/log.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import type { Engine } from "@/lib/engine/engine.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { diskUsage } from "@/lib/store/sqlite/space.ts";

const log = logger("disk");

/** The brake comes off a little below where it goes on, so that it does not flutter. */
const RELEASE_MARGIN = 0.005;

export class DiskBrake {
  #isOn = false;

  constructor(
    readonly settings: LoadedSettings,
    readonly onChange: (isOn: boolean) => void,
    readonly usedShare = (): number => diskUsage(settings.DB_PATH).usedShare,
  ) {}

  /** Throws while the disk is too full for posts. The other labelers' records are too few to need a brake. */
  check(): void {
    const { ENABLE_MAINTENANCE, DISK_CRITICAL_THRESHOLD } = this.settings;
    if (!CATALOG.enabled(this.settings).some(({ scope }) => scope === "stream") || !ENABLE_MAINTENANCE) {
      return;
    }
    const isOn = this.usedShare() > DISK_CRITICAL_THRESHOLD - (this.#isOn ? RELEASE_MARGIN : 0);
    if (isOn !== this.#isOn) {
      log.warn(
        isOn
          ? "The disk is nearly full, so Jetstream is paused until there is room"
          : "The disk has room again, so Jetstream goes on",
      );
      this.onChange(this.#isOn = isOn);
    }
    if (isOn) throw new Error("The disk brake is on");
  }
}

export async function keepHouseForever(engine: Engine, signal: AbortSignal): Promise<void> {
  // A step that fails is reported by the engine, and tried again at the next round.
  const repeat = async (interval: number, step: () => boolean): Promise<void> => {
    for (await pause(interval, signal); !signal.aborted;) {
      await (await engine.write(step).catch(() => false) ? setImmediate() : pause(interval, signal));
    }
  };
  const tasks = engine.context.pluginWriter?.upkeep ?? [];
  await Promise.all(tasks.map(({ intervalMs, step }) => repeat(intervalMs, step)));
}
