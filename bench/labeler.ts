/** The real service, with durability on, fed over Tap's protocol. */
import { fileSize } from "@/lib/store/sqlite/space.ts";
import { decodeFrame } from "@/tests/support/labels.ts";
import {
  fullOrganization,
  fullProfile,
  organization,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";
import { pause, until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";
import {
  exactQuery,
  measureReplay,
  medianRequest,
  openStream,
  percentile,
  residentMegabytes,
  timeRequest,
} from "./measure.ts";

const WINDOW = 4000;
const PLACES = "Alderwick Brannoch Corvale Dunmarrow Eskerby Fallowmere Gorsedale Harrowfen".split(" ");
const LONG_WAIT = 30 * 60_000;

export async function measureLabeler(subjects: number): Promise<Record<string, number>> {
  await using world = await World.start();
  const ingest = await measureIngest(world, subjects);
  const bytesPerSubject = fileSize(world.env.DB_PATH) / subjects;
  await world.stop();
  const start = performance.now();
  await world.start();
  const startUpMs = performance.now() - start;
  const page = (path: string): Promise<number> => medianRequest(() => world.url + path, 15);
  return {
    ...ingest,
    bytesPerSubject,
    startUpMs,
    queryMs: await medianRequest((n) => exactQuery(world.url, sampleDid(n * 997 % subjects)), 1000),
    statsMs: await page("/api/stats"),
    recentMs: await page("/api/recent?tier=high-quality"),
    searchMs: await page("/api/recent?q=corvale"),
    overviewMs: await page("/"),
    subjectPageMs: await page(`/subjects/${sampleDid(7)}`),
    ...await measureReplay(world.url, world.service.pid, subjects),
    editP99Ms: await measureEdits(world),
  };
}

/** From the first event to the last label at a live subscriber, with a PLC look-up for each account. */
async function measureIngest(world: World, subjects: number): Promise<Record<string, number>> {
  let labels = 0;
  const subscriber = await openStream(world.url, "", () => labels++);
  const waits: number[] = [];
  const probing = (async () => {
    for (; labels < subjects; await pause(100)) waits.push(await timeRequest(`${world.url}/api/stats`));
  })();
  const start = performance.now();
  for (let n = 0; n < subjects; n++) {
    while (world.tap.unacked > WINDOW) await pause(2);
    const place = PLACES[n % PLACES.length];
    const named = {
      ...fullProfile,
      displayName: `${place} River Trust ${n}`,
      website: `https://${place.toLowerCase()}${n}.org`,
    };
    world.tap.send(
      organization(sampleDid(n), fullOrganization, { live: false }),
      profile(sampleDid(n), named, { live: false }),
    );
  }
  await until(() => labels >= subjects, "every label", LONG_WAIT);
  const createdPerSecond = subjects / (performance.now() - start) * 1000;
  await probing;
  subscriber.terminate();
  await world.settled();
  if (labels !== subjects) throw new Error(`${subjects} organizations got ${labels} labels`);
  return {
    createdPerSecond,
    statsDuringBackfillP99Ms: percentile(waits, 0.99),
    residentMb: residentMegabytes(world.service.pid),
  };
}

async function measureEdits(world: World): Promise<number> {
  const [edits, subscribers] = [200, 100];
  const sentAt = new Map<string, number>();
  const waits: number[] = [];
  const sockets = await Promise.all(
    Array.from({ length: subscribers }, () =>
      openStream(world.url, "", (data) => {
        const [{ uri, neg }] = decodeFrame(data).body.labels;
        if (!neg) waits.push(performance.now() - sentAt.get(uri));
      })),
  );
  for (let n = 0; n < edits; n++, await pause(50)) {
    sentAt.set(sampleDid(n), performance.now());
    world.tap.send(profile(sampleDid(n), PROFILES["standard"]));
  }
  await until(() => waits.length === edits * subscribers);
  for (const socket of sockets) socket.terminate();
  return percentile(waits, 0.99);
}
