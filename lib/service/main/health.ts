import { VERSION } from "@/lib/base/version.ts";
import { ASSEMBLY } from "@/lib/operations/assembly/assembly.ts";
import type { SourceStatus } from "@/lib/protocol/sources/source.ts";
import type { SubscriberStatus } from "@/lib/service/stream/label_stream.ts";
import { type BackfillStatus, readBackfillStatus } from "@/lib/service/threads/backfill.ts";
import { countDuePdsLookups } from "@/lib/store/facts/accounts.ts";
import { countUnclassified } from "@/lib/store/facts/classifications.ts";
import { countDue } from "@/lib/store/facts/due.ts";
import { countRejected } from "@/lib/store/facts/rejected.ts";
import { countAwaitingBackfill } from "@/lib/store/facts/sync_schedule.ts";
import { countUrlChecks } from "@/lib/store/facts/url_checks.ts";
import { headSeq } from "@/lib/store/labels/log.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { currentProblems, type ProblemFields, problemFields, stopsLabelling } from "./problems.ts";
import type { Service } from "./service.ts";
import type { WorkerStatus } from "./supervisor.ts";

export interface Health extends ProblemFields {
  /** The process is alive. An outage upstream is no reason to restart it, so that shows in `ready`. */
  status: "ok";
  /** Labels are being made. */
  ready: boolean;
  version: string;
  did: string;
  source: SourceStatus;
  backfill: BackfillStatus;
  storageProblem: string | null;
  identityProblem: string | null;
  isLocalIdentity: boolean;
  workers: Record<string, WorkerStatus>;
  dueSubjects: number;
  rejectedEvents: number;
  labelSeq: number;
  subscribers: SubscriberStatus[];
}

export function readHealth(service: Service): Health {
  const { db, source, storageProblem, workers } = service;
  const problems = currentProblems(service);
  return {
    status: "ok",
    ready: !problems.some(stopsLabelling),
    ...problemFields(problems),
    version: VERSION,
    did: service.config.DID,
    source,
    backfill: readBackfillStatus(db, service.config),
    storageProblem,
    identityProblem: service.identityProblem,
    isLocalIdentity: service.config.isLocalIdentity,
    workers,
    ...db.snapshot(() => ({
      dueSubjects: countDue(db),
      rejectedEvents: countRejected(db),
      labelSeq: headSeq(db),
    })),
    subscribers: service.stream.subscribers(),
  };
}

export function readQueues(
  db: Database,
): Record<"dueSubjects" | "pdsLookups" | "backfills" | "urlChecks" | "classifications" | "rechecks", number> {
  return db.snapshot(() => ({
    dueSubjects: countDue(db),
    pdsLookups: countDuePdsLookups(db, Date.now()),
    backfills: countAwaitingBackfill(db),
    urlChecks: countUrlChecks(db).pending,
    classifications: countUnclassified(db),
    rechecks: ASSEMBLY.plugin.queued(db),
  }));
}
