/** The ingest worker's job: connects the engine to the source, the look-ups and a timer. */
import { setImmediate } from "node:timers/promises";
import { abortable, pause, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { Config } from "@/lib/config/load.ts";
import { execute } from "@/lib/engine/commands/commands.ts";
import { Engine } from "@/lib/engine/engine.ts";
import { ASSEMBLY } from "@/lib/operations/assembly/assembly.ts";
import { importAtFirstStart } from "@/lib/operations/import/import.ts";
import { resetIfAsked } from "@/lib/operations/recovery/reset.ts";
import { SigningClient } from "@/lib/protocol/labels/shared_signing.ts";
import { createSigner } from "@/lib/protocol/labels/signer.ts";
import { JobClient } from "@/lib/service/threads/job_client.ts";
import type { FromIngest, ToIngest } from "@/lib/service/threads/messages.ts";
import { takeWaitingMessages, type WorkerTask } from "@/lib/service/threads/worker_host.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { discoverForever, tellTapOfReturnsForever } from "./discovery.ts";
import { followSource, noteStartingPoint } from "./follow_source.ts";
import { DiskBrake, keepHouseForever } from "./housekeeping.ts";
import { createLookupQueues } from "./lookups.ts";
import { watchOwnKey } from "./own_key.ts";
import { WipeClient } from "./wipe_client.ts";

const log = logger("ingest");

/** Short, because the wall clock can jump and because commands from other processes are found by looking. */
const LONGEST_NAP = 250;
const SPARE_MOMENT = 10;

export async function startWriter(config: Config, post: (message: FromIngest) => void): Promise<Writer> {
  const db = openForWriting(config.DB_PATH);
  await resetIfAsked(db, config);
  await importAtFirstStart(db, config);
  const wiper = new WipeClient(post);
  const engine = await Engine.open(db, config, await createSigner(config.SIGNING_KEY), {
    ...ASSEMBLY,
    wipePages: (...pages) => wiper.wipe(...pages),
  });
  await noteStartingPoint(engine);
  return new Writer(engine, wiper, config, post);
}

class Writer implements WorkerTask<ToIngest> {
  readonly #stopping = new AbortController();
  readonly #jobs: JobClient;
  readonly #running: Promise<unknown>;
  #nap = new AbortController();
  #storageProblem: string | null = null;

  constructor(
    readonly engine: Engine,
    readonly wiper: WipeClient,
    config: Config,
    readonly post: (message: FromIngest) => void,
  ) {
    const { signal } = this.#stopping;
    const jobs = this.#jobs = new JobClient((jobs) => post({ type: "jobs", jobs }));
    const brake = new DiskBrake(config, (isOn) => post({ type: "brake", isOn }));
    engine.onCommit = ({ hasLabels }) => {
      if (hasLabels) post({ type: "labels" });
      this.#setStorageProblem(null);
      this.#nap.abort();
    };
    engine.onFailure = (error) => this.#setStorageProblem(describeError(error));
    this.#running = Promise.all([
      this.#judgeForever(),
      keepHouseForever(engine, signal),
      followSource(engine, {
        readElsewhere: (request) => abortable(jobs.run("read", request), signal),
        checkDisk: () => brake.check(),
        onBatch: (batch) => post({ type: "events", batch }),
        onStatus: (status) => post({ type: "source", status }),
        signal,
      }),
    ]);
    // These may be waiting on the network when the service stops, and have nothing to finish.
    void discoverForever(engine, (collection, cursor) => jobs.run("relay", { collection, cursor }), signal);
    void tellTapOfReturnsForever(engine, signal);
    if (!config.isLocalIdentity) {
      const identity = { did: config.DID, didKey: engine.signer.didKey };
      void watchOwnKey(identity, jobs, (problem) => post({ type: "identity", problem }), signal);
    }
  }

  receive(message: ToIngest): void {
    if (message.type === "answers") this.#jobs.receive(message.answers);
    else if (message.type === "enrich-restarted") this.#jobs.resend();
    else if (message.type === "signing") {
      this.engine.scribe.helper?.close();
      this.engine.scribe.helper = new SigningClient(message.line);
    } else if (message.type !== "command") this.wiper.receive(message);
    else {
      void this.engine.write((context) => execute(context, message.command))
        .catch((error) => ({ status: 503, error: `The database cannot be written: ${describeError(error)}` }))
        .then((answer) => this.post({ type: "answer", id: message.id, answer }));
    }
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#nap.abort();
    await this.#running;
    await this.engine.close();
  }

  async #judgeForever(): Promise<void> {
    const { signal } = this.#stopping;
    const queues = createLookupQueues(
      this.engine,
      this.#jobs,
      signal,
      (problem) => this.post({ type: "classifier", problem }),
    );
    const longestNap = Math.min(LONGEST_NAP, this.engine.context.config.URL_CHECK_INTERVAL_MS);
    let pulsedAt = -Infinity;
    while (!signal.aborted) {
      for (const queue of queues) queue.dispatch();
      const idle = this.engine.timeUntilDue();
      if (performance.now() - pulsedAt > SECOND) {
        pulsedAt = performance.now();
        this.post({
          type: "pulse",
          pulse: { overdueMs: this.engine.overdueMs(), ...this.engine.context.tally },
        });
      }
      if (idle > 0) await this.#rest(Math.min(idle, longestNap));
      else await this.engine.judge().catch(() => pause(SECOND, signal));
      await setImmediate();
      takeWaitingMessages();
    }
  }

  /** A commit ends it early. With nothing to judge there may still be a backlog of events, so it first listens for one. */
  async #rest(milliseconds: number): Promise<void> {
    const { signal } = this.#nap = new AbortController();
    const resting = pause(milliseconds, signal);
    if (milliseconds >= 2 * SPARE_MOMENT) {
      await pause(SPARE_MOMENT, signal);
      // If it fails, so will a commit, which is reported.
      if (!signal.aborted) await this.engine.tidyLog().catch(() => {});
    }
    await resting;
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
