import { serveOnLoopback } from "@/demo/loopback.ts";
import { followFirehose } from "./firehose.ts";

/** Stands in for Jetstream v1, passing on what the real PDS announces. */
export class Jetstream {
  /** While this is set, events are dropped. */
  isLosing = false;
  #history = [];
  #clients = new Map();

  static async start({ pdsUrl }) {
    const jetstream = new Jetstream();
    jetstream.firehose = await followFirehose(pdsUrl, (event) => jetstream.#publish(event));
    jetstream.server = serveOnLoopback((request) => jetstream.#accept(request));
    jetstream.url = `ws://127.0.0.1:${jetstream.server.port}/subscribe`;
    return jetstream;
  }

  #publish(event) {
    if (this.isLosing) return;
    event.time_us = Math.max(Date.now() * 1000, (this.#history.at(-1)?.time_us ?? 0) + 1);
    this.#history.push(event);
    for (const send of this.#clients.values()) send(event);
  }

  #accept(request) {
    const query = new URL(request.url).searchParams;
    const { socket, response } = Deno.upgradeWebSocket(request);
    const send = (event) => {
      const isWanted = !event.commit || query.getAll("wantedCollections").includes(event.commit.collection);
      if (isWanted && socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(event));
    };
    socket.onopen = () => {
      const cursor = Number(query.get("cursor") ?? Infinity);
      this.#history.filter(({ time_us }) => time_us >= cursor).forEach(send);
      this.#clients.set(socket, send);
    };
    socket.onclose = () => this.#clients.delete(socket);
    return response;
  }

  async [Symbol.asyncDispose]() {
    await this.firehose[Symbol.asyncDispose]();
    for (const socket of this.#clients.keys()) socket.close();
    await this.server[Symbol.asyncDispose]();
  }
}
