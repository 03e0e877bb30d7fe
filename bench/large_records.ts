/** What a record of the largest allowed size costs the writer and the HTTP thread, in each shape that could hurt. */
import process from "node:process";
import { fullActivity, fullOrganization, fullProfile } from "@/demo/full_records.ts";
import { recordMessage, sampleDid } from "@/demo/messages.ts";
import { Engine } from "@/lib/engine/engine.ts";
import { ACTIVITY } from "@/lib/labelers/activity/record.ts";
import { ORGANIZATION } from "@/lib/labelers/org/organization.ts";
import { PROFILE } from "@/lib/labelers/org/profile.ts";
import { createSigner } from "@/lib/protocol/labels/signer.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { applyEvents } from "@/lib/engine/facts/apply_event.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { ASSEMBLY, CATALOG, loadConfig } from "@/lib/operations/assembly/assembly.ts";
import { MAX_EVENT_LENGTH, type SourceEvent } from "@/lib/protocol/events/events.ts";
import { MAX_WHOLE_BYTES } from "@/lib/protocol/events/reading.ts";
import { readTapMessage } from "@/lib/protocol/events/tap_events.ts";
import { ledgerHead } from "@/lib/store/ledger/ledger.ts";
import { bundleJson, readReceiptRow } from "@/lib/store/ledger/read.ts";
import { MAX_BODY_BYTES } from "@/lib/web/api/body.ts";
import { previewScores } from "@/lib/web/api/preview.ts";
import { readRecent } from "@/lib/web/api/recent.ts";
import { IDENTITY, tempFolder } from "./service.ts";

const RUNS = 3;

/** Gives a value whose JSON has about this many characters. */
type Shape = (length: number) => unknown;

const SHAPES: Record<string, Shape> = {
  "One word": (length) => "x".repeat(length),
  "Prose": (length) => "Volunteers planted 40 willows on the bank. ".repeat(length / 43),
  "Combining marks": (length) => `a${"\u0301".repeat(length / 2)}${"\u0316".repeat(length / 2)}`,
  "Characters that expand": (length) => "\u3316\ufdfa".repeat(length / 2),
  "A list of numbers": (length) => Array(Math.floor(length / 2)).fill(0),
  "A list of links": (length) => Array(Math.floor(length / 35)).fill({ url: "https://alderwick.org/ab" }),
  "Many keys": (length) =>
    Object.fromEntries(Array.from({ length: length / 12 }, (_, n) => [`k${100_000 + n}`, 0])),
  "Deep nesting": (length) =>
    Array(Math.floor(length / 400)).fill(JSON.parse("[".repeat(199) + "]".repeat(199))),
};

/** Where the value is put: in one field that is judged, or shared among all of them. */
const PLACES: ((did: string, value: (share: number) => unknown) => { subject: string; message: object })[] = [
  (did, value) => ({
    subject: did,
    message: recordMessage(did, PROFILE, { ...fullProfile, displayName: value(1) }),
  }),
  (did, value) => ({
    subject: did,
    message: recordMessage(did, ORGANIZATION, {
      ...fullOrganization,
      urls: value(2),
      organizationType: value(2),
    }),
  }),
  (did, value) => ({
    subject: `at://${did}/${ACTIVITY}/self`,
    message: recordMessage(did, ACTIVITY, {
      ...fullActivity,
      title: value(4),
      shortDescription: value(4),
      description: value(4),
      contributors: value(4),
    }),
  }),
];

/** Milliseconds of this thread's CPU time, which other work on the machine does not add to. */
async function cpuTimeOf(work: () => unknown): Promise<number> {
  const before = process.threadCpuUsage();
  await work();
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) / 1000;
}

/** For each shape, the mean of a few runs at the size and in the place where it costs most. */
export async function measureLargeRecords(): Promise<(string | number)[][]> {
  using folder = tempFolder();
  using db = openForWriting(folder.file("assay.db"));
  const config = loadConfig({
    ...IDENTITY,
    LABELERS: "org,activity",
    TAP_URL: "http://127.0.0.1:1",
    SETTLE_MS: "0",
    PDS_WAIT_MS: "0",
  });
  const engine = await Engine.open(db, config, await createSigner(config.SIGNING_KEY), ASSEMBLY);
  const rows: (string | number)[][] = [];
  let accounts = 0;
  for (const [name, shape] of Object.entries(SHAPES)) {
    const worst = { writer: 0, pages: 0, preview: 0 };
    for (const place of PLACES) {
      // The largest event, and the largest record that is kept whole.
      for (const length of [MAX_EVENT_LENGTH - 10_000, lengthWithin(MAX_WHOLE_BYTES, shape)]) {
        const runs = await Array.fromAsync(
          { length: RUNS },
          () => measureOne(engine, sampleDid(accounts++), { shape, place, length }),
        );
        for (const key of ["writer", "pages", "preview"] as const) {
          worst[key] = Math.max(worst[key], runs.reduce((sum, run) => sum + run[key], 0) / RUNS);
        }
      }
    }
    rows.push([name, ...Object.values(worst).map(Math.round)]);
  }
  return [["Largest records, ms of CPU", "Writer", "Its receipt and list", "Preview"], ...rows];
}

/** A character takes up to three bytes. */
function lengthWithin(bytes: number, shape: Shape): number {
  return Math.floor(
    (bytes - 10_000) * 120_000 / new TextEncoder().encode(JSON.stringify(shape(120_000))).length * 0.95,
  );
}

async function applyAndJudge(engine: Engine, events: SourceEvent[]): Promise<void> {
  await engine.writeBatch((context) => applyEvents(context, events));
  while (engine.timeUntilDue() <= 0) await engine.judge();
}

async function measureOne(
  engine: Engine,
  did: string,
  { shape, place, length }: { shape: Shape; place: typeof PLACES[0]; length: number },
): Promise<Record<"writer" | "pages" | "preview", number>> {
  const { db, config } = engine.context;
  const ordinary = [
    recordMessage(did, PROFILE, fullProfile),
    recordMessage(did, ORGANIZATION, fullOrganization),
  ];
  await applyAndJudge(engine, ordinary.map((message) => readTapMessage(JSON.stringify(message)).event));
  const ofLength = (length: number): ReturnType<typeof place> =>
    place(did, (share) => shape(Math.floor(length / share)));
  const { subject, message } = ofLength(length);
  // The service parses a large event on the look-up thread, and the writer gets a copy of the result.
  const { event } = readTapMessage(JSON.stringify(message));
  if (event.kind !== "record") {
    throw new Error(`The event was refused: ${JSON.stringify(event).slice(0, 200)}`);
  }
  const writer = await cpuTimeOf(() => applyAndJudge(engine, [structuredClone(event)]));

  const { labeler } = CATALOG.locate(subject) as { labeler: Labeler };
  const pages = await cpuTimeOf(async () => {
    const row = readReceiptRow(db, ledgerHead(db)?.id ?? 0);
    if (row?.subject !== subject) throw new Error(`${subject} was not judged`);
    await new Response(bundleJson(db, row)).bytes();
    JSON.stringify(readRecent(db, labeler, { limit: 20, offset: 0 }));
  });

  const body = new TextEncoder().encode(
    JSON.stringify(ofLength(lengthWithin(MAX_BODY_BYTES, shape)).message),
  );
  const parsing = await cpuTimeOf(() => JSON.parse(new TextDecoder().decode(body)));
  const preview = await cpuTimeOf(() => previewScores(body, config)) - parsing;
  return { writer, pages, preview };
}
