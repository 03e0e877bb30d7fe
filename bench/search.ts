/** Search at 200,000 organizations, in a database that is filled directly. Run it with `deno task bench:search`. */
import { join } from "node:path";
import { sampleDid } from "@/demo/messages.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { listSubjects } from "@/lib/store/decisions/listing.ts";
import { eraseSubjectWords, saveSubject } from "@/lib/store/decisions/subjects.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import { openForReading, openForWriting } from "@/lib/store/open.ts";
import { findSearchIndexProblem } from "@/lib/store/search/indexes.ts";

const COUNT = Number(Deno.args[0] ?? 200_000);
const SYLLABLES =
  "al der wick bran noch es ker by ton mar vel li ro sa quen hol fir dun ash pe ga zu mi tor ney".split(" ");
const TOPICS = ["River", "Forest", "Community", "Ocean", "Solar", "Seed", "Wetland", "Youth"];
const KINDS = ["Trust", "Foundation", "Cooperative", "Society", "Network"];

/** One name in ten is Chinese. The others join an invented place to two common words. */
function organization(n: number): { did: string; name: string; website: string; handle: string } {
  const digits = (base: number, count: number): number[] =>
    Array.from({ length: count }, (_, at) => Math.floor(n * 7919 / base ** at) % base);
  const place = digits(SYLLABLES.length, 4).map((digit) => SYLLABLES[digit]).join("");
  const name = n % 10 === 3
    ? `${String.fromCodePoint(...digits(2999, 3).map((digit, at) => 0x4e00 + (digit + at * n) % 2999))}基金会`
    : `${place} ${TOPICS[n % 8]} ${KINDS[n % 5]}`;
  return { did: sampleDid(n), name, website: `${place}.org`, handle: `${place}${n % 97}.pds.sample` };
}

/** In milliseconds. */
function cpuTime(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

const folder = Deno.makeTempDirSync();
try {
  using db = openForWriting(join(folder, "search.db"));
  const account = readAccount(db, "");
  const verdict = { tier: "standard", score: 50, breakdown: {}, signals: [], notes: [] };
  const save = (n: number): void => {
    const { did, handle, ...words } = organization(n);
    db.run("INSERT INTO accounts (did, handle) VALUES (?, ?)", did, handle);
    saveSubject(db, {
      ...words,
      labeler: "org",
      subject: did,
      uri: `at://${did}/${orgLabeler.mainCollection}/self`,
      unlisted: false,
      verdict,
      labelUris: [did],
      labeledAt: n * 1000,
      reviewAt: null,
      classification: undefined,
      imported: false,
      decisionHash: "",
      receiptId: null,
    }, { account, isNew: true });
  };
  const filling = cpuTime(() => {
    for (let start = 0; start < COUNT; start += 5000) {
      db.transaction(() => Array.from({ length: Math.min(5000, COUNT - start) }, (_, n) => save(start + n)));
    }
  });
  const bytes = db.value<number>(
    "SELECT sum(pgsize) FROM dbstat WHERE name GLOB '*_search*'",
  );
  console.log(`Saving a row and its handle: ${(1000 * filling / COUNT).toFixed(0)} µs`);
  console.log(`Index for each organization: ${(Number(bytes) / COUNT).toFixed(0)} bytes`);

  using reader = openForReading(db.path);
  const [latin, chinese] = [organization(COUNT / 2 + 1), organization(COUNT / 2 + 3)];
  const [place = "", , kind] = latin.name.split(" ");
  const searches = [
    ...[`${kind} ${place}`, place.slice(2), `@${latin.handle}`, `https://bsky.app/profile/${latin.handle}`],
    ...[`https://www.${latin.website}/about`, latin.did, latin.did.slice(-8), "nothing like it"],
    ...[1, 2, 6].map((length) => chinese.name.slice(0, length)),
    ...[
      `${chinese.name.slice(0, 2)} 会`,
      "会",
      "e",
      "river",
      "river trust",
      "pds.sample",
      "a e i o u r s t n l",
    ],
  ];
  for (const filter of [...searches.map((search) => ({ search })), { offset: COUNT - 30 }]) {
    const list = (): number => listSubjects(reader, orgLabeler, { limit: 20, offset: 0, ...filter }).total;
    const time = cpuTime(() => Array.from({ length: 10 }, list)) / 10;
    console.log(
      `${time.toFixed(1).padStart(6)} ms ${String(list()).padStart(7)} rows  ${JSON.stringify(filter)}`,
    );
  }
  const erasing = cpuTime(() =>
    db.transaction(() => {
      for (let n = 0; n < 200; n++) eraseSubjectWords(db, { id: n * 50 + 1, subject: sampleDid(n * 50) });
    })
  );
  console.log(`Erasing a row's words: ${(erasing / 200).toFixed(2)} ms`);
  const checking = cpuTime(() => console.log(findSearchIndexProblem(reader) ?? "The index is right"));
  console.log(`Checking it: ${(checking / 1000).toFixed(1)} s`);
} finally {
  Deno.removeSync(folder, { recursive: true });
}
