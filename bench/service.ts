/** The real service in a process of its own, started as the task starts it, among stand-ins on loopback. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { sampleDid } from "@/demo/messages.ts";
import { servePlc } from "@/demo/plc_server.ts";
import { TapServer } from "@/demo/tap_server.ts";
import { pause } from "@/lib/base/clock.ts";
import type { Environment } from "@/lib/config/env_file.ts";
import { MEMORY_FLAGS } from "@/lib/base/memory_flags.ts";

const ROOT = fileURLToPath(new URL("../", import.meta.url));

export const MOST_UNACKED = 4000;

export const IDENTITY = { DID: sampleDid("labeler"), SIGNING_KEY: "07".repeat(32) };

export function tempFolder(): Disposable & { file(name: string): string } {
  const path = Deno.makeTempDirSync({ prefix: "assay-bench-" });
  return {
    file: (name) => join(path, name),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

export class RunningService implements AsyncDisposable {
  readonly #folder = tempFolder();
  readonly #plc = servePlc(() => "https://pds.sample");
  readonly tap: TapServer = new TapServer();
  readonly databasePath: string = this.#folder.file("assay.db");
  url = "";
  pid = 0;
  #child: Deno.ChildProcess | undefined;

  constructor(readonly settings: Environment = {}) {}

  async start(): Promise<this> {
    const nowhere = `${this.tap.url}/none`;
    const child = this.#child = new Deno.Command(Deno.execPath(), {
      args: ["run", "--quiet", `--config=${ROOT}deno.json`, "-P=loopback", MEMORY_FLAGS, `${ROOT}main.ts`],
      cwd: this.#folder.file("."),
      env: {
        ...IDENTITY,
        INIT_CWD: this.#folder.file("."),
        HOST: "127.0.0.1",
        PORT: "0",
        DB_PATH: this.databasePath,
        TAP_URL: this.tap.url,
        PLC_URL: this.#plc.url,
        RELAY_URL: nowhere,
        HANDLE_RESOLVER_URL: nowhere,
        JETSTREAM_WS: nowhere.replace("http", "ws"),
        URL_ENRICHMENT_ENABLED: "false",
        DISK_CRITICAL_THRESHOLD: "1",
        DISK_WARN_THRESHOLD: "1",
        ...this.settings,
      },
      stdout: "piped",
      stderr: "null",
    }).spawn();
    this.pid = child.pid;
    const log = child.stdout.pipeThrough(new TextDecoderStream());
    let said = "";
    for await (const text of log.values({ preventCancel: true })) {
      this.url = /"Listening","url":"([^"]+)"/.exec(said += text)?.[1] ?? "";
      if (this.url) break;
    }
    if (!this.url) throw new Error(`The service did not start: ${said}`);
    void log.pipeTo(new WritableStream());
    return this;
  }

  async json<Answer>(path: string): Promise<Answer> {
    return await (await fetch(this.url + path)).json();
  }

  /** Polls for as long as the service runs. */
  async until(isDone: () => boolean | Promise<boolean>, everyMs = 20): Promise<void> {
    let hasEnded = false;
    void this.#child?.status.then(() => hasEnded = true);
    for (; !await isDone(); await pause(everyMs)) if (hasEnded) throw new Error("The service has ended");
  }

  async stop(): Promise<void> {
    this.#child?.kill();
    await this.#child?.status;
    this.#child = undefined;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
    await this.tap[Symbol.asyncDispose]();
    await this.#plc[Symbol.asyncDispose]();
    this.#folder[Symbol.dispose]();
  }
}
