/** Whether the service is fit to run, and whether its figures can be trusted yet. */
import { HOUR } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import type { CheckResult } from "@/lib/engine/context/plugin.ts";
import { headSeq } from "@/lib/store/labels/log.ts";
import { bytesInUse, diskUsage, fileSize } from "@/lib/store/sqlite/space.ts";
import {
  currentProblems,
  describeProblem,
  type ProblemCode,
  type ProblemFields,
  problemFields,
  stopsLabelling,
} from "./problems.ts";
import type { Service } from "./service.ts";

const FAST_GROWTH_PER_HOUR = 500 * 2 ** 20;

export interface Verdict {
  verdict: string;
  checks: { name: string; status: string; detail: string }[];
}

/** Only a fault of this host fails it, since a failure may get the service restarted. */
export function preflight(service: Service): Verdict & ProblemFields {
  const { db, config } = service;
  const problems = currentProblems(service);
  const failing = (code: ProblemCode, level: CheckResult[0]): CheckResult | undefined => {
    const problem = problems.find((problem) => problem.code === code);
    return problem && [level, describeProblem(problem)];
  };
  const describeDisk = (): string => {
    const { usedShare, freeBytes } = diskUsage(config.DB_PATH);
    return `${Math.round(usedShare * 100)}% used, ${megabytes(freeBytes)} MB free`;
  };
  const verdict = conclude(["PASS", "WARN", "FAIL"], {
    database: () => failing("storage_failing", 2) ?? [0, `Labels up to ${headSeq(db)}`],
    disk: () => failing("disk_full", 2) ?? failing("disk_filling", 1) ?? [0, describeDisk()],
    wal: () => failing("wal_large", 1) ?? [0, `${megabytes(fileSize(`${config.DB_PATH}-wal`))} MB`],
    workers: () => failing("worker_restarting", 2) ?? [0, "Running"],
    identity: () => failing("key_mismatch", 1) ?? [0, config.DID],
  });
  return { ...verdict, ...problemFields(problems) };
}

export function bake(service: Service): Verdict & ProblemFields {
  const { db, config, startedAt, bytesAtStart } = service;
  const age = Date.now() - startedAt.getTime();
  const problems = currentProblems(service);
  const verdict = conclude(["OK", "DEGRADED", "BAD"], {
    consumer_health: () =>
      problems.length > 0
        ? [problems.some(stopsLabelling) ? 2 : 1, problems.map(describeProblem).join(". ")]
        : [0, "Connected and keeping up"],
    db_growth(): CheckResult {
      const perHour = (bytesInUse(db) - bytesAtStart) / Math.max(1, age / HOUR);
      return [perHour > FAST_GROWTH_PER_HOUR ? 1 : 0, `${megabytes(perHour)} MB an hour since start-up`];
    },
    ...service.plugin?.healthChecks(db, config, { now: Date.now(), startedAt: startedAt.getTime() }),
  });
  return { ...verdict, ...problemFields(problems) };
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
