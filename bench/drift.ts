/** The real service, fed posts over Jetstream's protocol. */
import { serveOnLoopback } from "@/demo/loopback.ts";
import { Random } from "@/demo/random.ts";
import { fileSize } from "@/lib/store/sqlite/space.ts";
import { sampleDid } from "@/tests/support/records.ts";
import { pause, until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";
import { residentMegabytes } from "./measure.ts";

const SYLLABLES = "ba ce di fo gu ha ji ko lu ma ne pi ro su ta ve wi xo yu za".split(" ");

/** Words follow Zipf's law. One post in five rewords a recent one, and one in fifty quotes someone. */
function* inventPosts(count: number): Generator<string> {
  const random = new Random(1);
  const word = (): string =>
    [...Math.floor(400 * 300 ** random.next()).toString(20)].map((digit) => SYLLABLES[parseInt(digit, 20)])
      .join("");
  const recent: string[] = [];
  const start = Date.now() * 1000;
  for (let n = 0; n < count; n++) {
    const fresh = Array.from(
      { length: 8 + random.below(16) },
      (_, at) => at % 4 === 1 ? random.pick(["the", "of", "in", "and"]) : word(),
    ).join(" ");
    const claim = recent[n % 2000] = n > 2000 && random.chance(0.2)
      ? `${random.pick(recent).slice(0, 200)} ${word()}`
      : fresh;
    const key = `3m${n.toString(32).padStart(11, "0")}`;
    const record = {
      $type: "app.bsky.feed.post",
      createdAt: new Date().toISOString(),
      langs: ["en"],
      text: random.chance(0.02) ? `"${claim}"` : claim,
    };
    const commit = { rev: key, operation: "create", collection: record.$type, rkey: key, record };
    yield JSON.stringify({
      did: sampleDid(random.below(count / 3)),
      time_us: start + n,
      kind: "commit",
      commit,
    });
  }
}

export async function measureDrift(posts: number): Promise<Record<string, number>> {
  const messages = [...inventPosts(posts)];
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
