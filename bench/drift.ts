/** The real service, fed posts over Jetstream's protocol. */
import { serveOnLoopback } from "@/demo/loopback.ts";
import { fileSize } from "@/lib/store/sqlite/space.ts";
import { pause, until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";
import { inventPosts } from "./invented_posts.ts";
import { residentMegabytes } from "./measure.ts";

export async function measureDrift(posts: number): Promise<Record<string, number>> {
  const messages = [...inventPosts(posts, { start: Date.now(), perSecond: 1e6 })];
  const connected = Promise.withResolvers<WebSocket>();
  await using jetstream = serveOnLoopback((request) => {
    const { socket, response } = Deno.upgradeWebSocket(request, { idleTimeout: 0 });
    socket.onopen = () => connected.resolve(socket);
    return response;
  });
  await using world = await World.start({
    LABELERS: "drift",
    TAP_URL: undefined,
    JETSTREAM_WS: jetstream.url.replace("http", "ws"),
  });
  const socket = await connected.promise;
  const start = performance.now();
  for (const message of messages) {
    while (socket.bufferedAmount > 2 ** 20) await pause(5);
    socket.send(message);
  }
  const { events } = await until(async () => {
    await pause(100);
    const health = await world.json("/health/extended");
    return health.events.received === posts && health.queues.dueSubjects === 0 && health;
  });
  const postsPerSecond = posts / (performance.now() - start) * 1000;
  const residentMb = residentMegabytes(world.service.pid);
  await world.stop();
  return {
    postsPerSecond,
    stored: events.stored,
    bytesPerPost: fileSize(world.env.DB_PATH) / events.stored,
    residentMb,
  };
}
