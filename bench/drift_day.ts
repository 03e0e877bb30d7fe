/** A day at Bluesky's rate through the observatory, to see what it still remembers and what that costs. */
import process from "node:process";
import { print } from "@/cli/io/terminal.ts";
import { Random } from "@/demo/random.ts";
import { DAY, HOUR } from "@/lib/base/clock.ts";
import { driftSettingsOf } from "@/lib/drift/settings/table.ts";
import { findPostAt } from "@/lib/drift/store/posts.ts";
import { Observatory } from "@/lib/drift/writer/observatory.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { type RecordEvent, recordUri } from "@/lib/protocol/events/events.ts";
import { readItem } from "@/lib/protocol/events/jetstream_events.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { bytesInUse } from "@/lib/store/sqlite/space.ts";
import { tempFolder } from "./service.ts";
import { inventClaim, inventPosts, inventWord, postEvent } from "./invented_posts.ts";

const PER_SECOND = 50;
const PLANTED = 200;
const BATCH = 1000;
/** Each is repeated to 20,000 characters, the most that a record's string can have. */
const AWKWARD = [
  "\u0301\u0316",
  "\u3316",
  "\ufdfa",
  "a.",
  "#a ",
  "@a",
  "not ",
  "|",
  '"',
  "1,",
  "www.",
  "ない",
  "駅前火災",
  "x.io/ ",
];

/** Claims are planted at the start, and `PLANTED` of each kind are taken up again after each of these hours. */
export function printDay(checkpoints: number[]): void {
  using folder = tempFolder();
  using db = openForWriting(folder.file("day.db"));
  const start = Date.now() - 2 * DAY;
  const marked = new Set<string>();
  const observatory = new Observatory({
    db,
    settings: driftSettingsOf(loadSettings({})),
    clock: { wall: () => start, steady: () => 0 },
    mark: (subject) => void marked.add(subject),
    markIfDecided(): void {},
    withdraw(): void {},
  });
  db.transaction(() => observatory.start());

  const random = new Random(2);
  let serial = 0;
  const eventOf = (author: string, text: string, hour: number): RecordEvent =>
    readItem(postEvent(author, text, 1000 * (start + hour * HOUR) + ++serial))
      .event as RecordEvent;
  const send = (author: string, text: string, hour: number): { uri: string; cluster?: number } => {
    const event = eventOf(author, text, hour);
    observatory.applyRecord(event);
    return { uri: recordUri(event), cluster: findPostAt(db, recordUri(event))?.clusterId };
  };
  const reword = (text: string): string =>
    text.split(" ").with(0, inventWord(random)).with(-1, inventWord(random)).join(" ");
  const plant = (): { author: string; text: string; cluster?: number }[] =>
    Array.from({ length: PLANTED }, () => {
      const author = `planter ${serial}`,
        text = `${inventClaim(random)} ${inventWord(random)} ${inventWord(random)}`;
      return { author, text, ...send(author, `Reportedly ${text}`, 0) };
    });
  const planted = db.transaction(() =>
    checkpoints.map(() => ({ laundered: plant(), repeated: plant(), reworded: plant() }))
  );

  // The best of five tries, so that what is timed is the post and not the machine's other work.
  const timeOf = (text: string): number =>
    Math.min(...[1, 2, 3, 4, 5].map(() => {
      const event = eventOf("awkward", `Alder dam fell ${text.repeat(20_000 / text.length)}`, 0);
      const began = performance.now();
      observatory.applyRecord(event);
      return performance.now() - began;
    }));
  print(
    `The slowest awkward post took ${db.transaction(() => Math.max(...AWKWARD.map(timeOf))).toFixed(1)} ms`,
  );

  const posts = inventPosts(Math.round(checkpoints.at(-1)! * 3600 * PER_SECOND), {
    start,
    perSecond: PER_SECOND,
  });
  let count = 0;
  checkpoints.forEach((hour, at) => {
    const from = count;
    let cpu = 0;
    for (const end = Math.round(hour * 3600 * PER_SECOND); count < end;) {
      const lines = Array.from({ length: Math.min(BATCH, end - count) }, () => posts.next().value as string);
      const before = process.cpuUsage();
      db.transaction(() => {
        for (const line of lines) {
          observatory.applyRecord(readItem(line).event as RecordEvent);
        }
      });
      const { user, system } = process.cpuUsage(before);
      cpu += user + system;
      count += lines.length;
    }
    const { laundered, repeated, reworded } = planted[at]!;
    const found = db.transaction(() => [
      laundered.filter(({ author, text }) => marked.has(send(author, text, hour).uri)),
      repeated.filter(({ text, cluster }) => send(`other ${serial}`, text, hour).cluster === cluster),
      reworded.filter(({ text, cluster }) => send(`other ${serial}`, reword(text), hour).cluster === cluster),
    ]);
    const { heapUsed, rss } = Deno.memoryUsage();
    const [laundering, repeats, rewordings] = found.map(({ length }) => length);
    print(
      `After ${hour} h and ${count} posts, of ${PLANTED} each: ${laundering} launderings, ${repeats} repeats, ${rewordings} rewordings`,
      `  ${Math.round(cpu / (count - from))} µs of CPU and ${
        Math.round(bytesInUse(db) / count)
      } bytes a post`,
      `  Heap ${Math.round(heapUsed / 2 ** 20)} MB, resident ${Math.round(rss / 2 ** 20)} MB`,
    );
  });
}
