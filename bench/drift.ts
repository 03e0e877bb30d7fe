/** The real service, fed posts over Jetstream's protocol. */
import { serveOnLoopback } from "@/demo/loopback.ts";
import { pause } from "@/lib/base/clock.ts";
import { fileSize } from "@/lib/store/sqlite/space.ts";
import { inventPosts } from "./invented_posts.ts";
import { usageOf } from "./measure.ts";
import { RunningService } from "./service.ts";

interface Progress {
  events: { received: number; stored: number };
  queues: { dueSubjects: number };
}

export async function measureDrift(posts: number): Promise<Record<string, number>> {
  const messages = [...inventPosts(posts, { start: Date.now(), perSecond: 1e6 })];
  const connected = Promise.withResolvers<WebSocket>();
  await using jetstream = serveOnLoopback((request) => {
    const { socket, response } = Deno.upgradeWebSocket(request, { idleTimeout: 0 });
    socket.onopen = () => connected.resolve(socket);
    return response;
  });
  await using service = await new RunningService({
    LABELERS: "drift",
    TAP_URL: "",
    JETSTREAM_WS: jetstream.url.replace("http", "ws"),
  }).start();
  const socket = await connected.promise;
  const start = performance.now();
  for (const message of messages) {
    while (socket.bufferedAmount > 2 ** 20) await pause(5);
    socket.send(message);
  }
  const progress = (): Promise<Progress> => service.json("/health/extended");
  await service.until(async () => {
    const { events, queues } = await progress();
    return events.received === posts && queues.dueSubjects === 0;
  }, 100);
  const postsPerSecond = posts / (performance.now() - start) * 1000;
  const { stored } = (await progress()).events;
  const { peakMb } = usageOf(service.pid);
  await service.stop();
  return { postsPerSecond, stored, bytesPerPost: fileSize(service.databasePath) / stored, peakMb };
}
