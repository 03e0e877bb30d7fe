/** The one list of what is wrong. The health routes, metrics, alerts, admin pages, webhook and `doctor` read it. */
import { commandLine } from "@/lib/base/advice.ts";
import { MINUTE, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { pacingWarning, readBackfillStatus } from "@/lib/service/threads/backfill.ts";
import { countUnclassified } from "@/lib/store/facts/classifications.ts";
import { diskUsage, fileSize } from "@/lib/store/sqlite/space.ts";
import type { Service } from "./service.ts";

const SILENT_WRITER = 30 * SECOND;
const LONG_OVERDUE = 5 * MINUTE;
const LARGE_WAL = 512 * 2 ** 20;
const LOW_DISK = 64 * 2 ** 20;

interface Kind {
  /** While a problem is critical, apps get no new labels that they can use. */
  severity: "critical" | "warning";
  fix: string;
  /** Says what is wrong, if anything is. Anyone can read that, so it holds no address or secret. */
  find(service: Service): string | false | null | undefined;
}

/** Operators' alerts match on these codes, so none may be renamed. */
export const PROBLEM_KINDS = {
  tap_disconnected: {
    severity: "critical",
    fix: "Check that Tap runs, and TAP_URL and TAP_ADMIN_PASSWORD",
    find: (service) => disconnection(service, "tap"),
  },
  jetstream_disconnected: {
    severity: "critical",
    fix: "Check JETSTREAM_WS, or name another Jetstream server there",
    find: (service) => disconnection(service, "jetstream"),
  },
  worker_restarting: {
    severity: "critical",
    fix: "If it keeps happening, the log names the cause",
    find({ workers }): string | undefined {
      const name = Object.keys(workers).find((name) => !workers[name]?.running);
      return name && `The ${name} worker is restarting`;
    },
  },
  storage_failing: {
    severity: "critical",
    fix:
      "Check the space and permissions of DB_PATH's volume, and close other programs that have the file open",
    find: ({ storageProblem }) => storageProblem && `The database cannot be written: ${storageProblem}`,
  },
  disk_full: {
    severity: "critical",
    fix: "Enlarge DB_PATH's volume, or move old backups off it",
    find: ({ isBraking, config }) =>
      isBraking
        ? "Jetstream is paused because the disk is nearly full"
        : diskUsage(config.DB_PATH).freeBytes < LOW_DISK && "The disk has under 64 MB free",
  },
  writer_silent: {
    severity: "critical",
    fix: "Restart the service",
    find: ({ pulse }) => performance.now() - pulse.at > SILENT_WRITER && "The writer has stopped responding",
  },
  judging_behind: {
    severity: "critical",
    fix: "If the queue is not shrinking, give the host more CPU or a faster disk",
    find: ({ pulse }) =>
      pulse.overdueMs > LONG_OVERDUE && "Subjects have waited over five minutes to be judged",
  },
  key_mismatch: {
    severity: "critical",
    fix: `Check DID and SIGNING_KEY, or run ${commandLine("setup")} to publish this key`,
    find: ({ identityProblem }) => identityProblem,
  },
  backfill_failing: {
    severity: "warning",
    fix: "Check RELAY_URL, and Tap if you use it. Until then, accounts that write nothing may be missed",
    find: ({ db, config }) => readBackfillStatus(db, config).problem,
  },
  backfill_unpaced: {
    severity: "warning",
    fix: "Set LABELER_PACING=true and restart, if Bluesky's app is to show these labels",
    find: ({ db, config, options }) => !options.isSample && pacingWarning(db, config),
  },
  classifier_paused: {
    severity: "warning",
    fix: "Check HF_TOKEN, its account's credit and HF_MODEL, or remove HF_TOKEN. Labels go out meanwhile",
    find: ({ db, classifierProblem }) => classifierProblem && countUnclassified(db) > 0 && classifierProblem,
  },
  webhook_failing: {
    severity: "warning",
    fix: "Check NOTIFY_WEBHOOK_URL, and send a test message from /admin/operations",
    find: ({ notifier }) =>
      notifier?.failure && "Messages to the moderators' webhook are not being delivered",
  },
  disk_filling: {
    severity: "warning",
    fix: "Enlarge DB_PATH's volume, or move old backups off it",
    find({ config }): string | false {
      const { usedShare } = diskUsage(config.DB_PATH);
      return usedShare > config.DISK_WARN_THRESHOLD && `The disk is ${Math.round(usedShare * 100)}% full`;
    },
  },
  wal_large: {
    severity: "warning",
    fix: "End whatever has been reading the database for long",
    find: ({ config }) =>
      fileSize(`${config.DB_PATH}-wal`) > LARGE_WAL && "The write-ahead log has grown past 512 MB",
  },
} as const satisfies Record<string, Kind>;

export type ProblemCode = keyof typeof PROBLEM_KINDS;

export interface Problem extends Pick<Kind, "severity" | "fix"> {
  code: ProblemCode;
  message: string;
}

/** The critical ones come first. */
export function currentProblems(service: Service): Problem[] {
  const found = new Map<ProblemCode, string>();
  for (const [code, { find }] of Object.entries<Kind>(PROBLEM_KINDS)) {
    try {
      const message = find(service);
      if (message) found.set(code as ProblemCode, message);
    } catch (error) {
      // Only the database and its volume are asked anything that can fail.
      found.getOrInsert("storage_failing", `The database cannot be read: ${describeError(error)}`);
    }
  }
  return [...found].map(([code, message]): Problem => {
    const { severity, fix } = PROBLEM_KINDS[code];
    return { code, severity, message, fix };
  }).sort((a, b) => a.severity.localeCompare(b.severity));
}

/** Under a wrong key labels are still made, and they verify as soon as it is published. */
export function stopsLabelling({ code, severity }: Problem): boolean {
  return severity === "critical" && code !== "key_mismatch";
}

export function describeProblem({ message, fix }: Problem): string {
  return `${message}. ${fix}`;
}

export interface ProblemFields {
  problems: string[];
  diagnoses: Problem[];
}

/** What every health route carries: the list in sentences, and the same list for programs. */
export function problemFields(diagnoses: Problem[]): ProblemFields {
  return { problems: diagnoses.map(describeProblem), diagnoses };
}

/** A source with nothing to say is not a problem. One that cannot deliver is. */
function disconnection({ sources }: Service, name: "tap" | "jetstream"): string | undefined {
  const source = sources.get(name);
  if (!source || source.connected || source.isUnneeded) return undefined;
  return source.problem ?? `Connecting to ${name}`;
}
