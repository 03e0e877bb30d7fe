import assert from "node:assert/strict";
import { isDeepStrictEqual, parseEnv } from "node:util";
import { getDidKeyFromMultibase } from "@atproto/identity";
import { activeLabels, assertSigned, brief, subscribe } from "@/tests/support/labels.ts";
import { freePort, runCli, spawn, tempFolder } from "@/tests/support/process.ts";
import { PUBLIC_KEY, SIGNING_KEY } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";

/** An operator's installation: an account on the real PDS, a working folder, and the real programs. */
export class Labeler {
  folder = tempFolder();
  port = freePort();
  url = `http://127.0.0.1:${this.port}`;

  static async create(stack, env = {}) {
    const labeler = Object.assign(new Labeler(), { stack, account: await stack.createAccount("assay") });
    labeler.env = {
      PLC_URL: stack.plcUrl,
      ALLOW_PRIVATE_NETWORK: "true",
      URL_ENRICHMENT_ENABLED: "false",
      // The defaults are public hosts.
      JETSTREAM_WS: "ws://127.0.0.1:1/subscribe",
      RELAY_URL: "http://127.0.0.1:1",
      HANDLE_RESOLVER_URL: "http://127.0.0.1:1",
      HOST: "127.0.0.1",
      PORT: String(labeler.port),
      ...env,
    };
    return labeler;
  }

  cli(args, env = {}) {
    return runCli(args, { env: { ...this.env, PDS_URL: this.stack.pdsUrl, ...env }, cwd: this.folder.path });
  }

  setup({ password = this.account.password, token = undefined } = {}) {
    return this.cli(["setup", this.account.handle, password, this.url, ...token ? ["--token", token] : []]);
  }

  mailedToken() {
    return this.stack.emailToken(this.account.did, "plc_operation");
  }

  /** Makes the account a labeler without `setup`, so that a fault there fails only its own tests. */
  async register() {
    const { did, identity } = this.account;
    const { verificationMethods, services } = await this.stack.plc(did, "/data");
    await identity.requestPlcOperationSignature();
    const { data } = await identity.signPlcOperation({
      token: this.mailedToken(),
      verificationMethods: { ...verificationMethods, atproto_label: PUBLIC_KEY },
      services: { ...services, atproto_labeler: { type: "AtprotoLabeler", endpoint: this.url } },
    });
    await identity.submitPlcOperation(data);
    Object.assign(this.env, { DID: did, SIGNING_KEY });
  }

  savedSettings() {
    return parseEnv(Deno.readTextFileSync(this.folder.file(".env")));
  }

  async start(env = {}) {
    const service = this.service = spawn("main.ts", { env: { ...this.env, ...env }, cwd: this.folder.path });
    await until(() => {
      assert.equal(service.code, undefined, service.output);
      return service.stdout.includes('"Listening"');
    }, "the service to listen");
    await this.connected();
  }

  async stop() {
    const { code, output } = await this.service.kill("SIGTERM");
    assert.equal(code, 0, output);
  }

  async json(path) {
    return await (await fetch(`${this.url}${path}`)).json();
  }

  connected(expected = true) {
    return this.until(async () => (await this.json("/health")).source.connected === expected);
  }

  /** The accounts that the dashboard shows. */
  async listed() {
    return (await this.json("/api/recent")).activities.map(({ did }) => did);
  }

  /** The label log as a stranger gets it, who knows only the DID and verifies every signature. */
  async published() {
    const { did } = this.account;
    const { verificationMethod, service } = await this.stack.plc(did);
    const key = verificationMethod.find(({ id }) => id.endsWith("#atproto_label"));
    const { serviceEndpoint } = service.find(({ id }) => id.endsWith("#atproto_labeler"));
    const { labelSeq } = await this.json("/health");
    if (labelSeq === 0) return [];
    await using subscriber = await subscribe(serviceEndpoint, 0);
    await until(() => subscriber.seqs.at(-1) >= labelSeq, "the replay to end");
    // This PLC server writes keys in the older form, not as `Multikey`.
    await assertSigned(subscriber.labels, getDidKeyFromMultibase(key));
    assert.deepEqual(new Set(subscriber.labels.map(({ src }) => src)), new Set([did]));
    return subscriber.labels;
  }

  async historyOf({ did }) {
    return brief((await this.published()).filter(({ uri }) => uri === did)).join(" ");
  }

  /** Waits until the labels in force are exactly these, by DID. */
  async reaches(expected) {
    let active;
    await this.until(
      async () => isDeepStrictEqual(active = activeLabels(await this.published()), expected),
      () => `Expected ${JSON.stringify(expected)}, but last saw ${JSON.stringify(active)}`,
    );
  }

  /** Waits, and shows the service's log if that fails. */
  async until(check, detail = () => "") {
    try {
      await until(check, undefined, 30_000);
    } catch (cause) {
      throw new Error(`${detail()}\nThe service said:\n${this.service.output}`, { cause });
    }
  }

  async [Symbol.asyncDispose]() {
    await this.service?.kill("SIGKILL");
    this.folder[Symbol.dispose]();
  }
}
