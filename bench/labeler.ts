/** The real service, with durability on, fed over Tap's protocol. */
import { setImmediate } from "node:timers/promises";
import { fullOrganization, fullProfile } from "@/demo/full_records.ts";
import { recordMessage, sampleDid } from "@/demo/messages.ts";
import { pause, SECOND } from "@/lib/base/clock.ts";
import { ORGANIZATION } from "@/lib/labelers/org/organization.ts";
import { PROFILE } from "@/lib/labelers/org/profile.ts";
import { readFrame } from "@/lib/protocol/labels/frames.ts";
import { fileSize } from "@/lib/store/sqlite/space.ts";
import {
  exactQuery,
  measureReplay,
  medianRequest,
  openStream,
  percentile,
  timeRequest,
  usageOf,
} from "./measure.ts";
import { measurePeerCreating } from "./peer.ts";
import { MOST_UNACKED, RunningService } from "./service.ts";

const PLACES = "Alderwick Brannoch Corvale Dunmarrow Eskerby Fallowmere Gorsedale Harrowfen".split(" ");

export async function measureLabeler(subjects: number): Promise<Record<string, number>> {
  await using service = await new RunningService().start();
  await pause(5 * SECOND);
  const idleMb = usageOf(service.pid).residentMb;
  // A shared host's speed changes from minute to minute, so the peer runs just before and just after.
  const peerBefore = await measurePeerCreating();
  const ingest = await measureIngest(service, subjects);
  await service.stop();
  const peerCreatedPerSecond = (peerBefore + await measurePeerCreating()) / 2;
  const beside = { peerCreatedPerSecond, timesPeer: ingest.createdPerSecond / peerCreatedPerSecond };
  const bytesPerSubject = fileSize(service.databasePath) / subjects;
  const start = performance.now();
  await service.start();
  const startUpMs = performance.now() - start;
  const page = (path: string): Promise<number> => medianRequest(() => service.url + path, 15);
  const reads = {
    queryMs: await medianRequest((n) => exactQuery(service.url, sampleDid(n * 997 % subjects)), 1000),
    statsMs: await page("/api/stats"),
    recentMs: await page("/api/recent?tier=high-quality"),
    searchMs: await page("/api/recent?q=corvale"),
    overviewMs: await page("/"),
    subjectPageMs: await page(`/subjects/${sampleDid(7)}`),
    ...await measureReplay(service.url, service.pid, subjects),
    editP99Ms: await measureEdits(service),
  };
  const peakMb = Math.max(ingest.peakMb, usageOf(service.pid).peakMb);
  return { idleMb, ...ingest, ...beside, peakMb, bytesPerSubject, startUpMs, ...reads };
}

/** From the first event to the last label at a live subscriber, with a PLC look-up for each account. */
async function measureIngest(
  service: RunningService,
  subjects: number,
): Promise<Record<"createdPerSecond" | "cpuMsPerSubject" | "statsDuringBackfillP99Ms" | "peakMb", number>> {
  let labels = 0;
  const subscriber = await openStream(service.url, "", () => labels++);
  const waits: number[] = [];
  const probing = (async () => {
    for (; labels < subjects; await pause(100)) waits.push(await timeRequest(`${service.url}/api/stats`));
  })();
  const [start, before] = [performance.now(), usageOf(service.pid)];
  for (let n = 0; n < subjects; n++) {
    while (service.tap.unacked > MOST_UNACKED) await pause(2);
    // Acks come by the thousand, and answering them all at once would count against the request being timed.
    if (n % 20 === 0) await setImmediate();
    const place = PLACES[n % PLACES.length] ?? "";
    const named = {
      ...fullProfile,
      displayName: `${place} River Trust ${n}`,
      website: `https://${place.toLowerCase()}${n}.org`,
    };
    service.tap.send(
      recordMessage(sampleDid(n), ORGANIZATION, fullOrganization, { live: false }),
      recordMessage(sampleDid(n), PROFILE, named, { live: false }),
    );
  }
  await service.until(() => labels >= subjects);
  const createdPerSecond = subjects / (performance.now() - start) * 1000;
  await probing;
  await service.until(async () => (await service.json<{ dueSubjects: number }>("/health")).dueSubjects === 0);
  subscriber.terminate();
  if (labels !== subjects) throw new Error(`${subjects} organizations got ${labels} labels`);
  const { cpuMs, peakMb } = usageOf(service.pid);
  return {
    createdPerSecond,
    cpuMsPerSubject: (cpuMs - before.cpuMs) / subjects,
    statsDuringBackfillP99Ms: percentile(waits, 0.99),
    peakMb,
  };
}

async function measureEdits(service: RunningService): Promise<number> {
  const [edits, subscribers] = [200, 100];
  const sentAt = new Map<string, number>();
  const waits: number[] = [];
  const sockets = await Promise.all(
    Array.from({ length: subscribers }, () =>
      openStream(service.url, "", (data) => {
        const frame = readFrame(data);
        for (const { uri, neg } of frame && "labels" in frame ? frame.labels : []) {
          if (!neg) waits.push(performance.now() - (sentAt.get(uri) ?? NaN));
        }
      })),
  );
  for (let n = 0; n < edits; n++, await pause(50)) {
    sentAt.set(sampleDid(n), performance.now());
    service.tap.send(recordMessage(sampleDid(n), PROFILE, { displayName: "Alderwick River Trust" }));
  }
  await service.until(() => waits.length === edits * subscribers);
  for (const socket of sockets) socket.terminate();
  return percentile(waits, 0.99);
}
