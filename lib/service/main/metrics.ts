import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { SECOND } from "@/lib/base/clock.ts";
import { openAppeals, openReports } from "@/lib/service/desk/status.ts";
import type { CommittedBatch } from "@/lib/service/threads/messages.ts";
import { readStats } from "@/lib/store/decisions/listing.ts";
import { countWithheld } from "@/lib/store/decisions/withheld.ts";
import { countAwaitingLookup, countDue } from "@/lib/store/facts/due.ts";
import { countUrlChecks } from "@/lib/store/facts/url_checks.ts";
import { headSeq } from "@/lib/store/labels/log.ts";
import { diskUsage, fileSize } from "@/lib/store/sqlite/space.ts";
import { currentProblems, PROBLEM_KINDS } from "./problems.ts";
import type { Service } from "./service.ts";

type Samples = number | [labels: Record<string, string>, value: number][];

export class Metrics {
  readonly #registry = new Registry();
  readonly #events = new Counter({
    name: "assay_events_total",
    help: "Events committed, by what became of them",
    labelNames: ["outcome"],
    registers: [this.#registry],
  });

  readonly #tapDuration = new Histogram({
    name: "orglabeler_tap_handler_duration_ms",
    help: "Time to commit the batch that a Tap event was in",
    labelNames: ["collection", "action"],
    buckets: [1, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000],
    registers: [this.#registry],
  });

  constructor(service: Service) {
    collectDefaultMetrics({ register: this.#registry });
    for (const outcome of ["stored", "repeated", "ignored", "rejected"]) this.#events.inc({ outcome }, 0);
    this.#gauge(
      "assay_source_connected",
      "1 while the source is connected",
      [],
      () => Number(service.source.connected),
    );
    const byStatus = (counts: Record<string, number>): Samples =>
      Object.entries(counts).map(([status, count]) => [{ status }, count]);
    this.#gauge(
      "orglabeler_url_checks",
      "URLs by state",
      ["status"],
      () => byStatus(countUrlChecks(service.db)),
    );
    this.#gauge(
      "orglabeler_recompute_jobs",
      "Subjects waiting, held for a look-up, and judged or failed since start-up",
      ["status"],
      () => {
        const running = countAwaitingLookup(service.db);
        return byStatus({
          pending: countDue(service.db) - running,
          running,
          done: service.pulse.judged,
          failed: service.pulse.failed,
        });
      },
    );
    this.#gauge(
      "assay_problems",
      "Problems that /health/extended lists",
      [],
      () => currentProblems(service).length,
    );
    this.#gauge(
      "assay_problem",
      "1 while this problem is listed. The fix is a label so that an alert can quote it",
      ["code", "severity", "fix"],
      () => {
        const listed = new Set<string>(currentProblems(service).map(({ code }) => code));
        return Object.entries(PROBLEM_KINDS)
          .map(([code, { severity, fix }]) => [{ code, severity, fix }, Number(listed.has(code))]);
      },
    );
    this.#gauge(
      "assay_quarantined",
      "Decisions in quarantine",
      [],
      () => countWithheld(service.db, { state: "quarantine" }),
    );
    this.#gauge(
      "assay_open_appeals",
      "Appeals that wait for an answer",
      [],
      () => openAppeals(service.db).total,
    );
    this.#gauge(
      "assay_open_reports",
      "Other reports that wait for one",
      [],
      () => openReports(service.db).total,
    );
    this.#gauge(
      "assay_oldest_appeal_age_seconds",
      "How long the oldest open appeal has waited; 0 if there is none",
      [],
      () => Math.max(0, Date.now() - (openAppeals(service.db).oldestAt ?? Infinity)) / SECOND,
    );
    this.#gauge(
      "assay_webhook_failing",
      "1 while a message for the webhook cannot be delivered",
      [],
      () => service.notifier?.failure ? 1 : 0,
    );
    this.#gauge(
      "assay_disk_used_ratio",
      "Share in use of the database's volume",
      [],
      () => diskUsage(service.config.DB_PATH).usedShare,
    );
    this.#gauge(
      "assay_wal_bytes",
      "Size of the write-ahead log",
      [],
      () => fileSize(`${service.config.DB_PATH}-wal`),
    );
    this.#gauge("assay_due_subjects", "Subjects waiting to be judged", [], () => countDue(service.db));
    this.#gauge("assay_label_seq", "Sequence number of the newest label", [], () => headSeq(service.db));
    this.#gauge("assay_subscribers", "Open label streams", [], () => service.stream.size);
    this.#gauge(
      "assay_subjects",
      "Listed subjects",
      ["labeler", "tier"],
      () =>
        service.labelers.flatMap((labeler) =>
          Object.entries(readStats(service.db, labeler, Date.now()).byTier)
            .map((
              [tier, count],
            ): [Record<string, string>, number] => [{ labeler: labeler.name, tier }, count])
        ),
    );
    this.#gauge(
      "assay_worker_restarts",
      "Worker restarts since start-up",
      ["worker"],
      () => Object.entries(service.workers).map(([worker, { restarts }]) => [{ worker }, restarts]),
    );
  }

  countBatch({ outcomes, tap }: CommittedBatch): void {
    for (const [kind, group] of Map.groupBy(tap?.kinds ?? [], (kind) => kind)) {
      const series = this.#tapDuration.labels(...kind.split(" "));
      for (const _event of group) series.observe(tap?.milliseconds ?? 0);
    }
    for (const [outcome, group] of Map.groupBy(outcomes, (outcome) => outcome)) {
      this.#events.inc({ outcome }, group.length);
    }
  }

  async response(): Promise<Response> {
    return new Response(await this.#registry.metrics(), {
      headers: { "content-type": this.#registry.contentType },
    });
  }

  #gauge(name: string, help: string, labelNames: string[], read: () => Samples): void {
    new Gauge({
      name,
      help,
      labelNames,
      registers: [this.#registry],
      collect(): void {
        const samples = read();
        if (typeof samples === "number") this.set(samples);
        else for (const [labels, value] of samples) this.set(labels, value);
      },
    });
  }
}
