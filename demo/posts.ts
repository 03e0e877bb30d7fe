/** A day of invented posts: a rumour that bursts, mutates and is corrected, among steadier talk. */
import { TID } from "@atproto/common-web";
import { HOUR, isoTime } from "@/lib/base/clock.ts";
import { POST, REPOST } from "@/lib/drift/rules/labeler.ts";
import { type RecordAddress, recordUri } from "@/lib/protocol/events/events.ts";
import { recordMessage, sampleDid } from "./messages.ts";
import type { Random } from "./random.ts";
import type { TapMessage } from "./tap_server.ts";

interface Story {
  texts: string[];
  /** Posts in the hour that starts this many hours ago. */
  rate(hoursAgo: number): number;
  authors?: number;
  /** The chance that a post of it is reposted. */
  reposted?: number;
}

/** Peaks `at` hours ago, then halves every `halfLife` hours. */
function burst(at: number, peak: number, halfLife: number): Story["rate"] {
  return (hoursAgo) =>
    hoursAgo > at + 2
      ? 0
      : hoursAgo > at
      ? peak / 3 ** (hoursAgo - at)
      : peak / 2 ** ((at - hoursAgo) / halfLife);
}

const STORIES: Story[] = [
  {
    texts: [
      "The Eskerby reservoir dam has cracked and 200 homes were evacuated",
      "Reportedly the Eskerby reservoir dam has cracked, 200 homes evacuated",
      "Confirmed: Eskerby reservoir dam has definitely cracked, 200 homes evacuated!",
    ],
    rate: burst(18, 120, 3),
    reposted: 0.25,
  },
  { texts: ["The Eskerby reservoir dam has cracked and 5,000 homes were evacuated"], rate: burst(15, 40, 2) },
  {
    texts: ["The Eskerby reservoir dam has not cracked and no homes were evacuated"],
    rate: burst(11, 45, 4),
  },
  { texts: ["Otters are back in the Alderwick river after forty years"], rate: burst(0, 60, 3) },
  { texts: ["The Corvale night market opens again beside the old harbour"], rate: () => 6 },
  { texts: ["Ferry timetable between Dunmarrow and Istlemoor changes next week"], rate: burst(8, 25, 2) },
  { texts: ["Win a free solar lantern, claim your prize today"], rate: () => 4, authors: 1 },
];

export function postMessage(
  random: Random,
  story: Story = random.pick(STORIES.slice(3)),
  time: number = Date.now(),
): TapMessage {
  const did = sampleDid(`poster ${story.authors ?? random.below(3000)}`);
  const text = random.pick(story.texts);
  const link = {
    index: { byteStart: 0, byteEnd: 3 },
    features: [{ $type: "app.bsky.richtext.facet#link", uri: "https://news.example/story" }],
  };
  return recordMessage(did, POST, {
    text,
    createdAt: isoTime(time),
    ...random.chance(0.2) && { facets: [link] },
  }, { rkey: TID.nextStr() });
}

/** Oldest first. */
export function dayOfPosts(random: Random): { time: number; message: TapMessage }[] {
  const now = Date.now();
  const thisHour = Math.floor(now / HOUR) * HOUR;
  const posts = Array.from({ length: 24 }, (_, hoursAgo) => hoursAgo).flatMap((hoursAgo) =>
    STORIES.flatMap((story) =>
      Array.from({ length: Math.round(story.rate(hoursAgo)) }, () => ({
        story,
        time: thisHour - hoursAgo * HOUR + random.below(hoursAgo === 0 ? now - thisHour : HOUR),
      }))
    )
  );
  return posts.flatMap(({ story, time }) => {
    const message = postMessage(random, story, time);
    const later = time + 1 + random.below(2 * HOUR);
    if (!story.reposted || !random.chance(story.reposted) || later > now) return { time, message };
    return [{ time, message }, {
      time: later,
      message: repostOf(message, sampleDid(`reposter ${time}`), later),
    }];
  }).sort((a, b) => a.time - b.time);
}

function repostOf(message: TapMessage, did: string, time: number): TapMessage {
  const { cid, ...address } = Reflect.get(message, "record") as RecordAddress & { cid: string };
  const value = { subject: { uri: recordUri(address), cid }, createdAt: isoTime(time) };
  return recordMessage(did, REPOST, value, { rkey: TID.nextStr() });
}
