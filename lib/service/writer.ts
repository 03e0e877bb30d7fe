/** The ingest worker's job: connects the engine to the source, the look-ups and a timer. */
import { setImmediate } from "node:timers/promises";
import { pause, SECOND } from "@/lib/clock.ts";
import type { Config } from "@/lib/config/load.ts";
import { Engine } from "@/lib/engine/engine.ts";
import { describeError } from "@/lib/errors.ts";
import { duePdsLookups, type PdsResult } from "@/lib/facts/accounts.ts";
import { createSigner } from "@/lib/labels/signer.ts";
import { logger } from "@/lib/log.ts";
import type { SourceEvent } from "@/lib/source/events.ts";
import { followTap } from "@/lib/source/tap.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { JobClient } from "./job_client.ts";
import { LookupQueue } from "./lookup_queue.ts";
import type { FromIngest, ToIngest } from "./messages.ts";
import type { WorkerTask } from "./worker_host.ts";

const log = logger("ingest");

export async function startWriter(config: Config, post: (message: FromIngest) => void): Promise<Writer> {
  const signer = await createSigner(config.SIGNING_KEY);
  const engine = new Engine(openForWriting(config.DB_PATH), config, signer, {
    onLabels: () => post({ type: "labels" }),
  });
  return new Writer(engine, post);
}

class Writer implements WorkerTask<ToIngest> {
  readonly #stopping = new AbortController();
  readonly #jobs: JobClient;
  readonly #pdsLookups: LookupQueue<PdsResult>;
  readonly #running: Promise<unknown>;
  #nap = new AbortController();
  #storageProblem: string | null = null;
  #pdsIsFailing = false;

  constructor(readonly engine: Engine, readonly post: (message: FromIngest) => void) {
    const { db, config, clock } = engine.context;
    const { signal } = this.#stopping;
    this.#jobs = new JobClient((jobs) => post({ type: "jobs", jobs }));
    this.#pdsLookups = new LookupQueue({
      capacity: 1024,
      due: (limit) => duePdsLookups(db, clock.wall(), limit),
      run: (did) => this.#jobs.run("pds", { did }),
      store: (results) => this.#storePdsResults(results),
      signal,
    });
    this.#running = Promise.all([
      this.#judgeForever(),
      followTap({
        url: config.TAP_URL,
        password: config.TAP_ADMIN_PASSWORD,
        commit: (events) => this.#commit(events),
        onStatus: (status) => post({ type: "source", status }),
        signal,
      }),
    ]);
  }

  receive(message: ToIngest): void {
    if (message.type === "answers") this.#jobs.receive(message.answers);
    else this.#jobs.resend();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#nap.abort();
    await this.#running;
    await this.engine.close();
  }

  async #commit(events: SourceEvent[]): Promise<void> {
    const outcomes = await this.#watched(this.engine.ingest(events));
    this.post({ type: "events", outcomes });
    const unusable = events.filter((event) => event.kind === "unusable");
    const [first] = unusable;
    if (first) log.warn("Unusable events were set aside", { count: unusable.length, reason: first.reason });
  }

  async #storePdsResults(results: PdsResult[]): Promise<void> {
    await this.#watched(this.engine.storePdsResults(results));
    const failure = results.find((result) => "error" in result);
    if (failure && !this.#pdsIsFailing) log.warn("A PDS look-up failed and will be retried", failure);
    this.#pdsIsFailing = failure !== undefined;
  }

  async #judgeForever(): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      this.#pdsLookups.dispatch();
      const idle = this.engine.timeUntilDue();
      this.#nap = new AbortController();
      // The nap is short because the wall clock, which schedules reviews and retries, can jump.
      if (idle > 0) await pause(Math.min(idle, SECOND), this.#nap.signal);
      else await this.#watched(this.engine.judge()).catch(() => pause(SECOND, signal));
      await setImmediate();
    }
  }

  /** Reports when writes start and stop failing, and wakes the judge after one that worked. */
  async #watched<T>(write: Promise<T>): Promise<T> {
    try {
      const result = await write;
      this.#setStorageProblem(null);
      this.#nap.abort();
      return result;
    } catch (error) {
      this.#setStorageProblem(describeError(error));
      throw error;
    }
  }

  #setStorageProblem(problem: string | null): void {
    if (problem === this.#storageProblem) return;
    this.#storageProblem = problem;
    if (problem) {
      log.error("The database cannot be written. Nothing is acknowledged until it can", { problem });
    } else log.info("The database can be written again");
    this.post({ type: "storage", problem });
  }
}
