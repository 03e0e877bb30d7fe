/** A stand-in for Tap that keeps its delivery rules. The demo and the tests both use it. */
import { formatAdminAuthHeader } from "@atproto/tap";
import type { JsonObject } from "@/lib/base/json.ts";
import { type LoopbackServer, serveOnLoopback } from "./loopback.ts";

export type TapMessage =
  | { type: "record"; record: JsonObject & { did: string; live: boolean } }
  | { type: "identity"; identity: JsonObject & { did: string } };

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
}

export class TapServer implements AsyncDisposable {
  /** Accounts that a client asked to have tracked. */
  readonly addedRepos: Set<string> = new Set();
  onAck: (message: TapMessage) => void = () => {};

  readonly #outbox = new Map<number, Entry>();
  readonly #queues = new Map<string, Entry[]>();
  readonly #sockets = new Set<WebSocket>();
  #server: LoopbackServer;
  #sweeper: ReturnType<typeof setInterval>;
  #nextId = 1;

  constructor(readonly options: TapServerOptions = {}) {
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
      for (const did of (await request.json()).dids) this.addedRepos.add(did);
      return new Response();
    }
    if (pathname !== "/channel") return new Response(null, { status: 404 });
    const { socket, response } = Deno.upgradeWebSocket(request, { idleTimeout: 0 });
    socket.onopen = () => {
      this.#sockets.add(socket);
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
    if (!socket) return;
    entry.sentAt = performance.now();
    socket.send(JSON.stringify({ id: entry.id, ...entry.message }));
  }
}
