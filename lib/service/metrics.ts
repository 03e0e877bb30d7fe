import { collectDefaultMetrics, Counter, Gauge, Registry } from "prom-client";
import { readStats } from "@/lib/decide/listing.ts";
import type { EventOutcome } from "@/lib/engine/apply_event.ts";
import { countDue } from "@/lib/facts/due.ts";
import { headSeq } from "@/lib/labels/log.ts";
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

  constructor(service: Service) {
    collectDefaultMetrics({ register: this.#registry });
    for (const outcome of ["stored", "repeated", "ignored", "rejected"]) this.#events.inc({ outcome }, 0);
    this.#gauge(
      "assay_source_connected",
      "1 while the source is connected",
      [],
      () => Number(service.source.connected),
    );
    this.#gauge("assay_due_subjects", "Subjects waiting to be judged", [], () => countDue(service.db));
    this.#gauge("assay_label_seq", "Sequence number of the newest label", [], () => headSeq(service.db));
    this.#gauge("assay_subscribers", "Open label streams", [], () => service.stream.subscribers().length);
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

  countEvents(outcomes: EventOutcome[]): void {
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
