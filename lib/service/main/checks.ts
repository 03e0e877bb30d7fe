/** What is wrong right now, whether the service is fit to run, and whether its figures can be trusted yet. */
import { HOUR, MINUTE, SECOND } from "@/lib/base/clock.ts";
import { platformHealth } from "@/lib/drift/store/stream_state.ts";
import { describeError } from "@/lib/base/errors.ts";
import { headSeq } from "@/lib/store/labels/log.ts";
import { readMeta } from "@/lib/store/sqlite/meta.ts";
import { bytesInUse, diskUsage, fileSize } from "@/lib/store/sqlite/space.ts";
import type { Service } from "./service.ts";

const SILENT_WRITER = 30 * SECOND;
const LONG_OVERDUE = 5 * MINUTE;
const LARGE_WAL = 512 * 2 ** 20;
const LOW_DISK = 64 * 2 ** 20;
const FAST_GROWTH_PER_HOUR = 500 * 2 ** 20;

type Level = 0 | 1 | 2;
type Finding = [level: Level, detail: string];

export interface Verdict {
  verdict: string;
  checks: { name: string; status: string; detail: string }[];
}

/** A source with nothing to say is not a problem. One that cannot deliver, or cannot be stored, is. */
export function currentProblems(service: Service): string[] {
  const { sources, storageProblem, isBraking, workers, pulse } = service;
  return [
    ...[...sources.values()].map(({ name, connected, problem }) =>
      !connected && (problem ?? `Connecting to ${name}`)
    ),
    ...Object.entries(workers).map(([name, { running }]) => !running && `The ${name} worker is restarting`),
    storageProblem && `The database cannot be written: ${storageProblem}`,
    isBraking && "Jetstream is paused because the disk is nearly full",
    performance.now() - pulse.at > SILENT_WRITER && "The writer has stopped responding",
    pulse.overdueMs > LONG_OVERDUE && "Subjects have waited over five minutes to be judged",
  ].filter((problem) => typeof problem === "string");
}

export function preflight(service: Service): Verdict {
  const { db, config, workers, storageProblem } = service;
  return conclude(["PASS", "WARN", "FAIL"], {
    database: () => storageProblem ? [2, storageProblem] : [0, `Labels up to ${headSeq(db)}`],
    disk(): Finding {
      const { usedShare, freeBytes } = diskUsage(config.DB_PATH);
      const isCritical = freeBytes < LOW_DISK || service.isBraking;
      return [
        isCritical ? 2 : usedShare > config.DISK_WARN_THRESHOLD ? 1 : 0,
        `${Math.round(usedShare * 100)}% used, ${megabytes(freeBytes)} MB free`,
      ];
    },
    wal(): Finding {
      const size = fileSize(`${config.DB_PATH}-wal`);
      return size > LARGE_WAL
        ? [1, `${megabytes(size)} MB. A long read is keeping it from being emptied`]
        : [0, `${megabytes(size)} MB`];
    },
    workers: () =>
      Object.values(workers).every(({ running }) => running) ? [0, "Running"] : [2, "One is restarting"],
    identity: () => service.identityProblem ? [1, service.identityProblem] : [0, config.DID],
  });
}

export function bake(service: Service): Verdict {
  const { db, config, startedAt, bytesAtStart } = service;
  const age = Date.now() - startedAt.getTime();
  const driftChecks = {
    baseline_quality(): Finding {
      const { status, gated, reasons } = platformHealth(db, config, Date.now());
      return [status === "ok" && !gated ? 0 : 1, [status, ...reasons].join(", ")];
    },
    retention_health(): Finding {
      if (!config.ENABLE_RETENTION) return [1, "Retention is off"];
      const idle = Math.min(age, Date.now() - Number(readMeta(db, "retention_ran_at") ?? 0));
      return idle > 2 * HOUR ? [2, "Retention has not run for two hours"] : [0, "Running"];
    },
  };
  return conclude(["OK", "DEGRADED", "BAD"], {
    consumer_health(): Finding {
      const problems = currentProblems(service);
      return problems.length > 0 ? [2, problems.join(". ")] : [0, "Connected and keeping up"];
    },
    db_growth(): Finding {
      const perHour = (bytesInUse(db) - bytesAtStart) / Math.max(1, age / HOUR);
      return [perHour > FAST_GROWTH_PER_HOUR ? 1 : 0, `${megabytes(perHour)} MB an hour since start-up`];
    },
    ...config.LABELERS.includes("drift") && driftChecks,
  });
}

export function megabytes(bytes: number): number {
  return Math.round(bytes / 2 ** 20 * 10) / 10;
}

/** A check that throws has failed. */
function conclude(names: [string, string, string], checks: Record<string, () => Finding>): Verdict {
  const results = Object.entries(checks).map(([name, check]): [string, ...Finding] => {
    try {
      return [name, ...check()];
    } catch (error) {
      return [name, 2, describeError(error)];
    }
  });
  return {
    verdict: names[Math.max(...results.map(([, level]) => level)) as Level],
    checks: results.map(([name, level, detail]) => ({ name, status: names[level], detail })),
  };
}
