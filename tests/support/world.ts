import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { AtpAgent } from "@atproto/api";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { servePlc } from "@/demo/plc_server.ts";
import { TapServer } from "@/demo/tap_server.ts";
import { isObject } from "@/lib/base/json.ts";
import { activeLabels, assertSigned, subscribe } from "./labels.ts";
import { runCli, spawn, tempFolder } from "./process.ts";
import { LABELER_DID, PUBLIC_KEY, SIGNING_KEY } from "./records.ts";
import { until } from "./wait.ts";

/** The real service in its own process, with a Tap, a PLC directory and a folder around it. */
export class World {
  folder = tempFolder();
  pdsOf = (_did) => "https://pds.sample";
  /** The handle that each DID document claims. The resolver agrees, unless a test changes `didOf`. */
  handles = new Map();
  didOf = (handle) => [...this.handles].findLast(([, claimed]) => claimed === handle)?.[0];
  plc = servePlc((did) => this.pdsOf(did), PUBLIC_KEY, (did) => this.handles.get(did));
  resolver = serveOnLoopback(({ url }) => {
    const did = this.didOf(new URL(url).searchParams.get("handle"));
    return Response.json({ did }, { status: did ? 200 : 400 });
  });

  constructor(env = {}, tapOptions = {}) {
    this.tap = new TapServer(tapOptions);
    this.env = {
      DID: LABELER_DID,
      SIGNING_KEY,
      TAP_URL: this.tap.url,
      PLC_URL: this.plc.url,
      HOST: "127.0.0.1",
      URL_ENRICHMENT_ENABLED: "false",
      // How full this machine's disk is must not decide a test.
      DISK_CRITICAL_THRESHOLD: "1",
      DISK_WARN_THRESHOLD: "1",
      // Nothing is here. A test that needs one of these starts its own.
      RELAY_URL: `${this.tap.url}/none`,
      JETSTREAM_WS: `${this.tap.url.replace("http", "ws")}/none`,
      HANDLE_RESOLVER_URL: this.resolver.url,
      PORT: "0",
      DB_PATH: this.folder.file("assay.db"),
      ...env,
    };
  }

  static async start(env?, tapOptions?) {
    const world = new World(env, tapOptions);
    await world.start();
    return world;
  }

  spawn(env = {}, script = "main.ts") {
    return spawn(script, { env: { ...this.env, ...env }, cwd: this.folder.path });
  }

  cli(args, { env = {}, input = undefined } = {}) {
    return runCli(args, { env: { ...this.env, ...env }, cwd: this.folder.path, input });
  }

  async start(env?, script?) {
    const service = this.service = this.spawn(env, script);
    this.url = await until(() => {
      assert.equal(service.code, undefined, service.output);
      return /"Listening","url":"([^"]+)"/.exec(service.stdout)?.[1];
    }, "the service to listen");
  }

  async stop() {
    const { code, output } = await this.service.kill("SIGTERM");
    assert.equal(code, 0, output);
  }

  async restart(env?) {
    await this.stop();
    await this.start(env);
  }

  async json(path, init?) {
    const response = await fetch(`${this.url}${path}`, init);
    const text = await response.text();
    assert.equal(response.status, 200, `${path}: ${text}`);
    return JSON.parse(text);
  }

  /** The status and JSON body of any answer. A `body` makes it a POST. */
  async call(path, { body, token, method = body === undefined ? "GET" : "POST" } = {}) {
    const headers = token ? { authorization: `Bearer ${token}` } : {};
    const response = await fetch(`${this.url}${path}`, {
      method,
      headers,
      body: isObject(body) ? JSON.stringify(body) : body,
    });
    return { status: response.status, body: await response.json().catch(() => null) };
  }

  async text(path, init?) {
    return await (await fetch(`${this.url}${path}`, init)).text();
  }

  /** Sends the events, and waits until all are acknowledged and judged. */
  async send(...messages) {
    for (const { identity } of messages.flat()) {
      if (identity && identity.handle !== "handle.invalid") this.handles.set(identity.did, identity.handle);
    }
    this.tap.send(...messages.flat());
    await this.settled();
  }

  async settled() {
    await until(() => this.tap.unacked === 0, "every event to be acknowledged");
    await until(async () => (await this.json("/health")).dueSubjects === 0, "every subject to be judged");
  }

  async recent(query = "") {
    return (await this.json(`/api/recent?${query}`)).activities;
  }

  /** Pages through `queryLabels` with the official client, verifying every signature. */
  async query(params = {}, didKey?) {
    const { label } = new AtpAgent({ service: this.url }).com.atproto;
    const labels = [];
    let cursor;
    do {
      const { data } = await label.queryLabels({ uriPatterns: ["*"], ...params, cursor });
      labels.push(...data.labels);
      cursor = data.cursor;
    } while (cursor);
    if (labels.length > 0) await assertSigned(labels, didKey);
    return labels;
  }

  /** Waits until the active labels, by URI, are exactly these. */
  async reach(expected) {
    let actual;
    const isThere = async () => isDeepStrictEqual(actual = activeLabels(await this.history()), expected);
    await until(isThere, "the labels").catch(() => assert.deepEqual(actual, expected, this.service.output));
  }

  /** The whole label log, as a new subscriber gets it. */
  async history() {
    const { labelSeq } = await this.json("/health");
    await using subscriber = await subscribe(this.url, 0);
    await until(() => (subscriber.seqs.at(-1) ?? 0) >= labelSeq, "the replay to end");
    return subscriber.labels;
  }

  async [Symbol.asyncDispose]() {
    await this.service?.kill("SIGKILL");
    await this.tap[Symbol.asyncDispose]();
    await this.plc[Symbol.asyncDispose]();
    await this.resolver[Symbol.asyncDispose]();
    this.folder[Symbol.dispose]();
  }
}
