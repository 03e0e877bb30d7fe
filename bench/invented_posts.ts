/** Invented posts, as Jetstream's messages. */
import { SAMPLE_CID, sampleDid } from "@/demo/messages.ts";
import { Random } from "@/demo/random.ts";

const SYLLABLES = "ba ce di fo gu ha ji ko lu ma ne pi ro su ta ve wi xo yu za".split(" ");

/** Words follow Zipf's law. */
export function inventWord(random: Random): string {
  const digits = Math.floor(400 * 300 ** random.next()).toString(20);
  return [...digits].map((digit) => SYLLABLES[parseInt(digit, 20)]).join("");
}

/** From 8 to 23 words. Its second is a verb, so that it counts as a checkable claim. */
export function inventClaim(random: Random): string {
  const word = (at: number): string =>
    at === 1 ? "is" : at % 4 === 1 ? random.pick(["the", "of", "in", "and"]) : inventWord(random);
  return Array.from({ length: 8 + random.below(16) }, (_, at) => word(at)).join(" ");
}

export function postEvent(author: string | number, text: string, timeUs: number): string {
  const key = `3${timeUs.toString(32).padStart(12, "0")}`;
  const createdAt = new Date(timeUs / 1000).toISOString();
  const record = { $type: "app.bsky.feed.post", createdAt, langs: ["en"], text };
  const commit = {
    rev: key,
    operation: "create",
    collection: record.$type,
    rkey: key,
    cid: SAMPLE_CID,
    record,
  };
  return JSON.stringify({ did: sampleDid(author), time_us: timeUs, kind: "commit", commit });
}

/** One post in five rewords a recent one, one in fifty quotes someone, and an author writes three on average. */
export function* inventPosts(
  count: number,
  { start, perSecond }: { start: number; perSecond: number },
): Generator<string> {
  const random = new Random(1);
  const recent: string[] = [];
  for (let n = 0; n < count; n++) {
    const claim = recent[n % 2000] = n > 2000 && random.chance(0.2)
      ? `${random.pick(recent).slice(0, 200)} ${inventWord(random)}`
      : inventClaim(random);
    const timeUs = 1000 * start + Math.round(n * 1e6 / perSecond);
    yield postEvent(random.below(count / 3), random.chance(0.02) ? `"${claim}"` : claim, timeUs);
  }
}
