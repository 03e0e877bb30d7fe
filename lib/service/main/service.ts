/** The main thread's part: it supervises the workers and serves what they wrote. */
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { Config } from "@/lib/config/load.ts";
import type { Plugin } from "@/lib/engine/context/plugin.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { ASSEMBLY, CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { openSigningLine } from "@/lib/protocol/labels/shared_signing.ts";
import { publicKeyOf } from "@/lib/protocol/labels/signer.ts";
import type { AccountProver } from "@/lib/protocol/sign_in/prover.ts";
import type { SourceStatus } from "@/lib/protocol/sources/source.ts";
import { Notifier } from "@/lib/service/desk/notifier.ts";
import { LabelStream } from "@/lib/service/stream/label_stream.ts";
import { JobClient } from "@/lib/service/threads/job_client.ts";
import type { FromEnrich, FromIngest, Pulse, ToEnrich, ToIngest } from "@/lib/service/threads/messages.ts";
import { sourcesOf } from "@/lib/service/threads/sources.ts";
import { lockDatabase, openForReading } from "@/lib/store/open.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { PageWiper } from "@/lib/store/sqlite/page_wiper.ts";
import { bytesInUse } from "@/lib/store/sqlite/space.ts";
import { preflight } from "./checks.ts";
import { CommandClient } from "./command_client.ts";
import { listen } from "./listen.ts";
import { readForPluginForever } from "./long_reads.ts";
import { Metrics } from "./metrics.ts";
import { currentProblems, describeProblem } from "./problems.ts";
import { Supervisor, type WorkerStatus } from "./supervisor.ts";

const log = logger("service");

export interface ServiceOptions {
  /** Makes every page say that its data is invented. */
  isSample?: boolean;
  /** Takes the place of OAuth, with the DIDs that pages offer to sign in as. No setting leads here: only code can. */
  standIn?: { prover: AccountProver; owner: string; moderator: string };
  /** Gives what answers HTTP. */
  createHandler(service: Service): Promise<Deno.ServeHandler<Deno.NetAddr>>;
}

export class Service {
  readonly startedAt: Date = new Date();
  readonly labelers: Labeler[];
  /** Present if its labeler is enabled. */
  readonly plugin: Plugin | undefined;
  readonly metrics: Metrics;
  readonly jobs: JobClient;
  readonly commands: CommandClient;
  /** A read-only connection. It and the stream exist once the writer has made the file ready. */
  db!: Database;
  stream!: LabelStream;
  /** Present if there is a webhook. */
  notifier: Notifier | undefined;
  port = 0;
  readonly sources: Map<SourceStatus["name"], SourceStatus>;
  storageProblem: string | null = null;
  identityProblem: string | null = null;
  classifierProblem: string | null = null;
  isBraking = false;
  lastEventAt: number | null = null;
  pulse: Pulse & { at: number } = { overdueMs: 0, judged: 0, failed: 0, at: performance.now() };
  /** The size of the data when the service started, from which its growth is judged. */
  bytesAtStart = 0;
  /** The public key, as a `did:key`. */
  didKey = "";

  readonly #cleanUp = new AsyncDisposableStack();
  /** Here and not in the writer, whose crash would close its handle. */
  readonly #wiper: PageWiper;
  readonly #ingest: Supervisor<ToIngest, FromIngest>;
  readonly #enrich: Supervisor<ToEnrich, FromEnrich>;

  static async start(config: Config, options: ServiceOptions): Promise<Service> {
    const service = new Service(config, options);
    try {
      await service.#start();
      return service;
    } catch (error) {
      await service.stop();
      throw error;
    }
  }

  private constructor(readonly config: Config, readonly options: ServiceOptions) {
    this.labelers = CATALOG.enabled(config);
    this.plugin = this.labelers.includes(ASSEMBLY.plugin.labeler) ? ASSEMBLY.plugin : undefined;
    this.sources = new Map(
      sourcesOf(config).map((name) => [name, { name, connected: false, problem: null, reconnects: 0 }]),
    );
    this.metrics = new Metrics(this);
    this.#wiper = this.#cleanUp.use(new PageWiper(config.DB_PATH));
    this.jobs = new JobClient((jobs) => this.#enrich.post({ type: "jobs", jobs }));
    this.commands = new CommandClient((message) => this.#ingest.post(message));
    this.#ingest = new Supervisor({
      name: "ingest",
      url: new URL("../../../workers/ingest.ts", import.meta.url),
      config,
      onMessage: (message) => this.#hear(message),
      onRestart: () => {
        this.stream.wake();
        this.#shareSigning();
      },
    });
    this.#enrich = new Supervisor({
      name: "enrich",
      url: new URL("../../../workers/enrich.ts", import.meta.url),
      config,
      onMessage: (message) => {
        this.jobs.receive(message.answers);
        this.#ingest.post(message);
      },
      onRestart: () => {
        this.jobs.resend();
        this.#ingest.post({ type: "enrich-restarted" });
        this.#shareSigning();
      },
    });
  }

  /** The source that is in trouble, or else the first. */
  get source(): SourceStatus {
    const all = [...this.sources.values()];
    return all.find(({ connected, isUnneeded }) => !connected && !isUnneeded) ?? all[0] as SourceStatus;
  }

  get workers(): Record<string, WorkerStatus> {
    return { ingest: this.#ingest.status, enrich: this.#enrich.status };
  }

  stop(): Promise<void> {
    return this.#cleanUp.disposeAsync();
  }

  async #start(): Promise<void> {
    const { config } = this;
    this.#cleanUp.use(lockDatabase(config.DB_PATH));
    this.#cleanUp.defer(async () => void await Promise.all([this.#ingest.stop(), this.#enrich.stop()]));
    const [handler] = await Promise.all([
      this.options.createHandler(this),
      this.#enrich.start(),
      this.#ingest.start(),
    ]);
    this.#shareSigning();

    this.db = this.#cleanUp.adopt(openForReading(config.DB_PATH), (db) => db.close());
    this.didKey = await publicKeyOf(config.SIGNING_KEY);
    this.stream = new LabelStream(this.db, config.STREAM_STALL_MS);
    this.bytesAtStart = bytesInUse(this.db);
    for (const { name, status, detail } of preflight(this).checks) {
      if (status !== "PASS") log.warn(`Preflight ${name}: ${detail}`);
    }
    this.port = this.#cleanUp.use(listen(config, "PORT", handler)).port;
    this.#cleanUp.defer(() => this.stream.close());
    const { signal } = this.#cleanUp.adopt(new AbortController(), (stop) => stop.abort());
    if (this.plugin) void readForPluginForever(this.plugin, config, signal);
    if (config.METRICS_PORT !== undefined) this.#serveMetrics();
    if (config.NOTIFY_WEBHOOK_URL) this.#notify(config.NOTIFY_WEBHOOK_URL, signal);
  }

  #shareSigning(): void {
    const [asking, answering] = openSigningLine();
    this.#enrich.post({ type: "signing", line: answering }, [answering.port]);
    this.#ingest.post({ type: "signing", line: asking }, [asking.port]);
  }

  #notify(url: string, signal: AbortSignal): void {
    this.notifier = new Notifier({
      db: this.db,
      settings: this.config,
      url,
      problems: () =>
        currentProblems(this).filter(({ code }) => code !== "webhook_failing").map(describeProblem),
      store: (announced) => this.commands.run({ type: "announced", announced }),
    });
    void this.notifier.runForever(signal);
  }

  #serveMetrics(): void {
    try {
      this.#cleanUp.use(
        listen(
          this.config,
          "METRICS_PORT",
          (request) =>
            new URL(request.url).pathname === "/metrics"
              ? this.metrics.response()
              : new Response(null, { status: 404 }),
        ),
      );
    } catch (error) {
      log.warn(`${describeError(error)}. Metrics are still served on PORT`);
    }
  }

  #wipe(firstPage: number, rewritten: number[]): ToIngest {
    try {
      return { type: "wiped", nextPage: this.#wiper.wipe(firstPage, rewritten) };
    } catch (error) {
      return { type: "not-wiped", reason: describeError(error) };
    }
  }

  #hear(message: FromIngest): void {
    switch (message.type) {
      case "labels":
        return this.stream?.wake();
      case "wipe":
        return this.#ingest.post(this.#wipe(message.firstPage, message.rewritten));
      case "answer":
        return this.commands.receive(message.id, message.answer);
      case "brake":
        this.isBraking = message.isOn;
        return;
      case "jobs":
        return this.#enrich.post(message);
      case "events":
        this.lastEventAt = Date.now();
        return this.metrics.countBatch(message.batch);
      case "pulse":
        this.pulse = { ...message.pulse, at: performance.now() };
        return;
      case "source":
        this.sources.set(message.status.name, message.status);
        return;
      case "storage":
        this.storageProblem = message.problem;
        return;
      case "classifier":
        this.classifierProblem = message.problem;
        return;
      case "identity":
        this.identityProblem = message.problem;
    }
  }
}
