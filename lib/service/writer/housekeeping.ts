/** The writer's background work for `drift`: the disk brake, rechecks, retention and a line of statistics. */
import { setImmediate } from "node:timers/promises";
import { MINUTE, pause, SECOND } from "@/lib/base/clock.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import { countRechecks } from "@/lib/drift/store/posts.ts";
import { platformHealth, readStreamState } from "@/lib/drift/store/stream_state.ts";
import { recheckStep, retentionStep } from "@/lib/drift/upkeep.ts";
import type { Engine } from "@/lib/engine/engine.ts";
import { logger } from "@/lib/base/log.ts";
import { writeMeta } from "@/lib/store/sqlite/meta.ts";
import { bytesInUse, diskUsage } from "@/lib/store/sqlite/space.ts";

const log = logger("drift");

const RETENTION_INTERVAL = 5 * SECOND;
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
    const { LABELERS, ENABLE_MAINTENANCE, DISK_CRITICAL_THRESHOLD } = this.settings;
    if (!LABELERS.includes("drift") || !ENABLE_MAINTENANCE) return;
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
  const { drift, db, config, clock } = engine.context;
  if (!drift) return;
  // A step that fails is reported by the engine, and tried again at the next round.
  const repeat = async (interval: number, step: () => boolean): Promise<void> => {
    for (await pause(interval, signal); !signal.aborted;) {
      await (await engine.write(step).catch(() => false) ? setImmediate() : pause(interval, signal));
    }
  };
  await Promise.all([
    config.ENABLE_LONGITUDINAL_RECHECK && repeat(config.RECHECK_INTERVAL * SECOND, () => recheckStep(drift)),
    config.ENABLE_RETENTION && repeat(RETENTION_INTERVAL, () => {
      writeMeta(db, "retention_ran_at", `${Math.floor(clock.wall() / MINUTE) * MINUTE}`);
      return retentionStep(drift);
    }),
    repeat(MINUTE, () => {
      const { status, eventsPerSecond, lagSeconds } = platformHealth(db, config, clock.wall());
      const figures = {
        health: status,
        eventsPerSecond,
        lagSeconds,
        rechecks: countRechecks(db),
        bytes: bytesInUse(db),
      };
      log.info("Stats", { ...readStreamState(db).counts, ...figures });
      return false;
    }),
  ]);
}
