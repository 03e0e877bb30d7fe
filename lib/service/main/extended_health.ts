/** `/health/extended`. Its keys are in snake case because Driftwatch's clients read them. */
import { isoTime, SECOND } from "@/lib/base/clock.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { emitModeOf } from "@/lib/labelers/contract/catalog.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { readBackfillStatus } from "@/lib/service/threads/backfill.ts";
import { sourceOf } from "@/lib/service/threads/sources.ts";
import { readStats } from "@/lib/store/decisions/listing.ts";
import { countWithheld } from "@/lib/store/decisions/withheld.ts";
import { readCursor } from "@/lib/store/facts/cursor.ts";
import { diskUsage, fileSize } from "@/lib/store/sqlite/space.ts";
import { megabytes } from "./checks.ts";
import { readQueues } from "./health.ts";
import { currentProblems, problemFields } from "./problems.ts";
import type { Service } from "./service.ts";

export function readExtendedHealth(service: Service): JsonObject {
  const { db, config, labelers, lastEventAt } = service;
  const problems = currentProblems(service);
  const queues = readQueues(db);
  const cursor = readCursor(db);
  const { usedShare, freeBytes } = diskUsage(config.DB_PATH);
  const sources = [...service.sources.values()];
  return {
    status: problems.length === 0 ? "ok" : "degraded",
    ...problemFields(problems),
    build_sha: config.NEXT_PUBLIC_COMMIT_SHA ?? null,
    emit_mode: emitModeOf(config, labelers[0] as Labeler),
    labelers: Object.fromEntries(labelers.map((labeler) => [labeler.name, {
      emit_mode: emitModeOf(config, labeler),
      rule_version: labeler.ruleVersion,
      source: sourceOf(labeler, config),
      subjects: readStats(db, labeler, Date.now()).total,
      quarantined: countWithheld(db, { state: "quarantine", labeler: labeler.name }),
    }])),
    sources,
    backfill: readBackfillStatus(db, config),
    workers: service.workers,
    reconnect_count: sources.reduce((sum, { reconnects }) => sum + reconnects, 0),
    last_event_at: lastEventAt && isoTime(lastEventAt),
    last_cursor: cursor
      ? {
        consumer: "jetstream",
        cursor: cursor.seq ?? cursor.timeUs,
        updated_at: isoTime(cursor.timeUs / 1000),
      }
      : null,
    judge_lag_s: service.pulse.overdueMs / SECOND,
    queue_depth: queues.dueSubjects + queues.rechecks,
    queues,
    wal: { wal_size_mb: megabytes(fileSize(`${config.DB_PATH}-wal`)) },
    disk: {
      level: usedShare > config.DISK_CRITICAL_THRESHOLD
        ? "critical"
        : usedShare > config.DISK_WARN_THRESHOLD
        ? "warn"
        : "ok",
      used_pct: Math.round(usedShare * 1000) / 10,
      free_gb: megabytes(freeBytes / 1024),
      emergency_brake: service.isBraking,
    },
    ...service.plugin?.healthFields(db, config, Date.now()),
  };
}
