/** A stand-in for Tap that is as awkward as the real one. The demo and the tests both use it. */
import { formatAdminAuthHeader } from "@atproto/tap";
import { type LoopbackServer, serveOnLoopback } from "./loopback.ts";
import { Random } from "./random.ts";
import { type TapMessage, TapRepos } from "./tap_repos.ts";

export type { TapMessage };

const MOST_QUEUED = 10_000;

interface Entry {
  id: number;
  did: string;
  isLive: boolean;
  message: TapMessage;
  sentAt?: number;
}

export interface TapServerOptions {
  password?: string;
  /** Time after which an event without an ack is sent again. Reconnecting alone resends nothing. */
  retryMs?: number;
  signalCollection?: string;
  isInWebhookMode?: boolean;
}

export class TapServer implements AsyncDisposable {
  /** Accounts that a client asked to have tracked. */
  readonly addedRepos: Set<string> = new Set();
  readonly repos: TapRepos;
  /** An event that this accepts is lost on its first trip, and so comes as a retry, after newer ones. */
  losesOnce: (message: TapMessage) => boolean = () => false;
  onAck: (message: TapMessage) => void = () => {};

  readonly #outbox = new Map<number, Entry>();
  readonly #queues = new Map<string, Entry[]>();
  readonly #sockets = new Set<WebSocket>();
  readonly #backlog: string[] = [];
  readonly #random = new Random(1);
  #server: LoopbackServer;
  #sweeper: ReturnType<typeof setInterval>;
  #nextId = 1;

  constructor(readonly options: TapServerOptions = {}) {
    this.repos = new TapRepos(options.signalCollection ?? "app.certified.actor.organization");
    this.#server = serveOnLoopback((request) => this.#handle(request));
    const retryMs = options.retryMs ?? 60_000;
    this.#sweeper = setInterval(() => {
      for (const entry of this.#outbox.values()) {
        if (entry.sentAt !== undefined && performance.now() - entry.sentAt > retryMs) this.#transmit(entry);
      }
    }, retryMs);
  }

  get url(): string {
    return this.#server.url;
  }

  get unacked(): number {
    return this.#outbox.size;
  }

  send(...messages: TapMessage[]): void {
    for (const message of messages) {
      const { did } = message.type === "record" ? message.record : message.identity;
      const entry = {
        id: this.#nextId++,
        did,
        isLive: message.type === "record" && message.record.live,
        message,
      };
      this.#outbox.set(entry.id, entry);
      this.#queues.set(did, [...this.#queues.get(did) ?? [], entry]);
      this.#release(did);
    }
  }

  /** Takes what happens on the network, and sends what Tap makes of it. `send` puts frames straight into the outbox. */
  observe(...messages: TapMessage[]): void {
    this.send(...messages.flatMap((message) => this.repos.observe(message)));
  }

  /** The operations of one commit. Tap drops it whole if it touches a record twice. */
  observeCommit(...messages: TapMessage[]): void {
    const frames = messages.flatMap((message) => this.repos.observe(message));
    const paths = messages.map((message) =>
      message.type === "record" && `${message.record.collection}/${message.record.rkey}`
    );
    if (new Set(paths).size === paths.length) this.send(...frames);
  }

  /** Loses Tap's database. It finds every account again, and calls each one active. */
  wipe(): void {
    this.#outbox.clear();
    this.#backlog.length = 0;
    this.#queues.clear();
    this.#nextId = 1;
    this.send(...this.repos.startAfresh());
  }

  /** Sends text outside the outbox, as a faulty peer might. */
  sendRaw(text: string): void {
    for (const socket of this.#sockets) socket.send(text);
  }

  async goDown(): Promise<void> {
    for (const socket of this.#sockets) socket.close();
    this.#sockets.clear();
    await this.#server[Symbol.asyncDispose]();
  }

  /** Like Tap, it sends the whole outbox again, and numbers from 1 if that is empty. */
  comeUp(): void {
    if (this.#outbox.size === 0) this.#nextId = 1;
    this.#backlog.length = 0;
    for (const entry of this.#outbox.values()) entry.sentAt = undefined;
    this.#server = serveOnLoopback((request) => this.#handle(request), this.#server.port);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    clearInterval(this.#sweeper);
    await this.goDown();
  }

  async #handle(request: Request): Promise<Response> {
    const { password } = this.options;
    if (password && request.headers.get("authorization") !== formatAdminAuthHeader(password)) {
      return Response.json({ message: "Unauthorized" }, { status: 401 });
    }
    const { pathname } = new URL(request.url);
    if (pathname === "/health") return Response.json({ status: "ok" });
    if (pathname === "/stats/outbox-buffer") return Response.json({ outbox_buffer: this.#outbox.size });
    if (pathname === "/repos/add") {
      for (const did of (await request.json()).dids) {
        this.addedRepos.add(did);
        this.send(...this.repos.add(did));
      }
      return new Response();
    }
    if (pathname !== "/channel") return new Response(null, { status: 404 });
    if (this.options.isInWebhookMode) {
      return Response.json({ message: "websocket not available in webhook mode" }, { status: 400 });
    }
    if (!request.headers.has("upgrade")) return new Response("Bad Request", { status: 400 });
    const { socket, response } = Deno.upgradeWebSocket(request, { idleTimeout: 0 });
    socket.onopen = () => {
      this.#sockets.add(socket);
      // What was sent, and sent again, while nobody listened comes in no particular order.
      const backlog = this.#backlog.splice(0).map((frame) => ({ frame, place: this.#random.next() }));
      for (const { frame } of backlog.sort((a, b) => a.place - b.place)) socket.send(frame);
      for (const did of this.#queues.keys()) this.#release(did);
    };
    socket.onclose = () => this.#sockets.delete(socket);
    socket.onmessage = ({ data }) => this.#acknowledge(JSON.parse(data).id);
    return response;
  }

  #acknowledge(id: number): void {
    const entry = this.#outbox.get(id);
    if (entry?.sentAt === undefined) return;
    this.#outbox.delete(id);
    const rest = this.#queues.get(entry.did)?.filter((other) => other !== entry) ?? [];
    if (rest.length > 0) this.#queues.set(entry.did, rest);
    else this.#queues.delete(entry.did);
    this.onAck(entry.message);
    this.#release(entry.did);
  }

  /** A live event waits for all before it and travels alone. The others go out together. */
  #release(did: string): void {
    for (const [index, entry] of (this.#queues.get(did) ?? []).entries()) {
      if (entry.isLive && index > 0) return;
      if (entry.sentAt === undefined) this.#transmit(entry);
      if (entry.isLive) return;
    }
  }

  #transmit(entry: Entry): void {
    const socket = [...this.#sockets].findLast(({ readyState }) => readyState === WebSocket.OPEN);
    const isLost = entry.sentAt === undefined && this.losesOnce(entry.message);
    entry.sentAt = performance.now();
    if (isLost) return;
    const frame = JSON.stringify({ id: entry.id, ...entry.message });
    if (socket) socket.send(frame);
    else if (this.#backlog.length < MOST_QUEUED) this.#backlog.push(frame);
    else entry.sentAt = undefined;
  }
}
