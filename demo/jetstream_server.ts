/** A stand-in for Jetstream, speaking version 1 at /subscribe and version 2 under /xrpc/. */
import type { JsonObject } from "@/lib/base/json.ts";
import { type LoopbackServer, serveOnLoopback } from "./loopback.ts";
import type { TapMessage } from "./tap_server.ts";

interface Entry {
  seq: number;
  timeUs: number;
  kind: string;
  fields: JsonObject;
}

export class JetstreamServer implements AsyncDisposable {
  /** The address of every connection so far. */
  readonly connections: URL[] = [];
  /** Each connection is cut after this many events. */
  cutAfter = Infinity;
  /** Version 2 refuses a sequence cursor below this. */
  oldestSeq = 0;

  readonly #log: Entry[] = [];
  readonly #readers = new Map<WebSocket, () => void>();
  readonly #server: LoopbackServer = serveOnLoopback((request) => this.#handle(request));

  get url(): string {
    return this.#server.url.replace("http", "ws");
  }

  /** Takes events in Tap's form, so that one set of builders serves both sources. */
  send(message: TapMessage, time: number = Date.now()): void {
    const position = {
      seq: this.#log.length + 1,
      timeUs: Math.max(time * 1000, (this.#log.at(-1)?.timeUs ?? 0) + 1),
    };
    if (message.type === "record") {
      const { action, live: _live, ...fields } = message.record;
      this.#log.push({ ...position, kind: "commit", fields: { ...fields, operation: action } });
    } else if (message.identity.handle === "handle.invalid") {
      const { did, is_active: active, status } = message.identity;
      this.#log.push({ ...position, kind: "account", fields: { did, active, ...active ? {} : { status } } });
    } else {this.#log.push({
        ...position,
        kind: "identity",
        fields: { did: message.identity.did, handle: message.identity.handle },
      });}
    for (const deliver of this.#readers.values()) deliver();
  }

  sendRaw(text: string): void {
    for (const socket of this.#readers.keys()) socket.send(text);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const socket of this.#readers.keys()) socket.close();
    await this.#server[Symbol.asyncDispose]();
  }

  #handle(request: Request): Response {
    const url = new URL(request.url);
    this.connections.push(url);
    const isV2 = url.pathname.startsWith("/xrpc/");
    const cursor = Number(url.searchParams.get("cursor") ?? Date.now() * 1000);
    if (isV2 && url.searchParams.has("wantedCollections")) {
      return Response.json({ error: "InvalidRequest" }, { status: 400 });
    }
    if (isV2 && cursor < this.oldestSeq) return Response.json({ error: "CursorTooOld" }, { status: 400 });
    const wanted = url.searchParams.getAll(isV2 ? "collections" : "wantedCollections");

    const { socket, response } = Deno.upgradeWebSocket(request, { idleTimeout: 0 });
    let next = this.#log.findLastIndex((entry) => (cursor >= 1e15 ? entry.timeUs : entry.seq) < cursor) + 1;
    let sent = 0;
    const deliver = (): void => {
      for (let entry; socket.readyState === WebSocket.OPEN && (entry = this.#log[next]); next++) {
        if (entry.kind === "commit" && !wanted.includes(String(entry.fields.collection))) continue;
        socket.send(JSON.stringify(isV2 ? version2(entry) : version1(entry)));
        if (++sent >= this.cutAfter) socket.close();
      }
    };
    socket.onopen = () => {
      this.#readers.set(socket, deliver);
      deliver();
    };
    socket.onclose = () => this.#readers.delete(socket);
    return response;
  }
}

function version1({ timeUs, kind, fields: { did, ...fields } }: Entry): JsonObject {
  return { did, time_us: timeUs, kind, [kind]: kind === "commit" ? fields : { did, ...fields } };
}

function version2({ seq, timeUs, kind, fields }: Entry): JsonObject {
  const head = {
    $type: `network.bsky.jetstream.subscribeEvents#${kind}`,
    seq,
    did: fields.did,
    time: new Date(timeUs / 1000),
  };
  return { $type: "message", payload: { ...head, ...kind === "commit" ? fields : { [kind]: fields } } };
}
