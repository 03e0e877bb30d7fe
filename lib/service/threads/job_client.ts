import type { JobKind, Jobs } from "@/lib/protocol/lookups/jobs.ts";
import type { JobAnswer, JobRequest } from "./messages.ts";
import { coalesce } from "./worker_host.ts";

/** A thread's side of the enrichment worker: each look-up becomes a promise. */
export class JobClient {
  readonly #open = new Map<number, { request: JobRequest; resolve(result: unknown): void }>();
  readonly #send: (request: JobRequest) => void;
  /** Every client hears every answer, so their ids must not meet. */
  #nextId = Math.floor(Math.random() * 2 ** 50);

  constructor(send: (requests: JobRequest[]) => void) {
    // A timer would keep them until after the judging that follows, during which they could have been answered.
    this.#send = coalesce(send, (flush) => queueMicrotask(flush));
  }

  run<Kind extends JobKind>(kind: Kind, input: Jobs[Kind]["input"]): Promise<Jobs[Kind]["result"]> {
    const request = { id: this.#nextId++, kind, input };
    this.#send(request);
    return new Promise((resolve) => this.#open.set(request.id, { request, resolve }));
  }

  receive(answers: JobAnswer[]): void {
    for (const { id, result } of answers) {
      this.#open.get(id)?.resolve(result);
      this.#open.delete(id);
    }
  }

  /** Sends the unanswered jobs to a new enrichment worker. */
  resend(): void {
    for (const { request } of this.#open.values()) this.#send(request);
  }
}
