/** What is wrong right now, whether the service is fit to run, and whether its figures can be trusted yet. */
import { HOUR, MINUTE, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import type { CheckResult } from "@/lib/engine/context/plugin.ts";
import { headSeq } from "@/lib/store/labels/log.ts";
import { bytesInUse, diskUsage, fileSize } from "@/lib/store/sqlite/space.ts";
import type { Service } from "./service.ts";

const SILENT_WRITER = 30 * SECOND;
const LONG_OVERDUE = 5 * MINUTE;
const LARGE_WAL = 512 * 2 ** 20;
const LOW_DISK = 64 * 2 ** 20;
const FAST_GROWTH_PER_HOUR = 500 * 2 ** 20;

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
    disk(): CheckResult {
      const { usedShare, freeBytes } = diskUsage(config.DB_PATH);
      const isCritical = freeBytes < LOW_DISK || service.isBraking;
      return [
        isCritical ? 2 : usedShare > config.DISK_WARN_THRESHOLD ? 1 : 0,
        `${Math.round(usedShare * 100)}% used, ${megabytes(freeBytes)} MB free`,
      ];
    },
    wal(): CheckResult {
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
  return conclude(["OK", "DEGRADED", "BAD"], {
    consumer_health(): CheckResult {
      const problems = currentProblems(service);
      return problems.length > 0 ? [2, problems.join(". ")] : [0, "Connected and keeping up"];
    },
    db_growth(): CheckResult {
      const perHour = (bytesInUse(db) - bytesAtStart) / Math.max(1, age / HOUR);
      return [perHour > FAST_GROWTH_PER_HOUR ? 1 : 0, `${megabytes(perHour)} MB an hour since start-up`];
    },
    ...service.plugin?.healthChecks(db, config, { now: Date.now(), startedAt: startedAt.getTime() }),
  });
}

export function megabytes(bytes: number): number {
  return Math.round(bytes / 2 ** 20 * 10) / 10;
}

/** A check that throws has failed. */
function conclude(names: [string, string, string], checks: Record<string, () => CheckResult>): Verdict {
  const results = Object.entries(checks).map(([name, check]): [string, ...CheckResult] => {
    try {
      return [name, ...check()];
    } catch (error) {
      return [name, 2, describeError(error)];
    }
  });
  return {
    verdict: names[Math.max(...results.map(([, level]) => level)) as CheckResult[0]],
    checks: results.map(([name, level, detail]) => ({ name, status: names[level], detail })),
  };
}
