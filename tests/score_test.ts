import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decodeText } from "@/lib/base/text/decode.ts";
import { RecordSet } from "@/lib/labelers/offline/record_set.ts";
import { loadRules } from "@/lib/operations/assembly/assembly.ts";
import { runCli, tempFolder } from "@/tests/support/process.ts";
import {
  fullOrganization,
  fullProfile,
  identityMessage,
  newOrg,
  ORGANIZATION,
  organization,
  PROFILE,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";

const did = sampleDid(1);
const lines = (items) => items.map((item) => JSON.stringify(item)).join("\n");
const listed = [
  { uri: `at://${did}/${PROFILE}/self`, value: { ...fullProfile, displayName: "Alderwick Río" } },
  { uri: `at://${did}/${ORGANIZATION}/self`, value: fullOrganization },
];

function score(content) {
  const records = new RecordSet();
  const problems = records.addText(decodeText(Buffer.from(content)));
  const { scored } = records.score(loadRules({}), Date.now());
  return { problems, results: scored.map(({ judgement }) => `${judgement.name} ${judgement.verdict.score}`) };
}

Deno.test("score reads every input form, however it was saved", () => {
  const tap = [profile(did, listed[0].value), organization(did, fullOrganization)];
  const commits = tap.map(({ record: { action, ...rest } }) => ({ ...rest, operation: action }));
  const forms = [
    lines(listed),
    lines(tap),
    lines(commits.map(({ did, ...commit }) => ({ did, time_us: 1, kind: "commit", commit }))),
    lines(
      commits.map((c) => ({
        $type: "message",
        payload: { $type: "network.bsky.jetstream.subscribeEvents#commit", ...c },
      })),
    ),
    JSON.stringify({ records: listed, cursor: "self" }, null, 2),
    JSON.stringify(listed),
    listed.map((record) => JSON.stringify({ records: [record] }, null, "\t")).join("\n"),
  ];
  const savings = [
    (text) => text,
    (text) => `\ufeff\n${text.replaceAll("\n", "\r\n \r\n")}\r\n`,
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    (text) => Buffer.from(text, "utf16le").swap16(),
  ];
  for (const form of forms) {
    for (const save of savings) {
      assert.deepEqual(score(save(form)), { problems: [], results: ["Alderwick Río 100"] });
    }
  }
});

Deno.test("score applies revisions and deletions as the service does", () => {
  const stale = profile(did, PROFILES["likely-test"]);
  const [gone, closed] = [sampleDid(2), sampleDid(3)];
  const events = [newOrg(did), stale, newOrg(gone), organization(gone, null), newOrg(closed)].flat();
  assert.deepEqual(score(lines([...events, identityMessage(closed, "deleted")])).results, [
    "Alderwick River Trust 100",
  ]);
});

Deno.test("score names the line of each fault", () => {
  const faultLines = (content) => score(content).problems.map(({ line }) => line);
  assert.deepEqual(faultLines(`{"uri":\n{\n\n${lines(listed)}\n7`), [1, 2, 6]);
  assert.deepEqual(faultLines(JSON.stringify(listed, null, 2).replace('"value":', '"value"')), [4]);
  assert.deepEqual(faultLines(Buffer.from(lines(listed.toReversed()), "latin1")), [2]);
});

Deno.test("the score command prints results, names bad input and says so in its exit status", async () => {
  using folder = tempFolder();
  const options = { cwd: folder.path, flags: ["--no-prompt", "--allow-read", "--allow-env"] };
  folder.file("org.jsonl", `{oops\n${lines([listed[1]])}`);
  const mixed = await runCli(["score", "--json", "org.jsonl", "missing.json", "-"], {
    ...options,
    input: lines([listed[0]]),
  });
  assert.equal(mixed.code, 1);
  assert.match(mixed.stderr, /^org\.jsonl: line 1: Not valid JSON.*\nmissing\.json: There is no such file/);
  const { breakdown, ...summary } = JSON.parse(mixed.stdout);
  assert.equal(Object.keys(breakdown).length, 14);
  assert.deepEqual(summary, {
    labeler: "org",
    subject: did,
    score: 100,
    tier: "high-quality",
    testSignals: [],
    validationNotes: [],
  });

  const salvaged = lines([
    { ...listed[0], value: { displayName: "Red\u001b[31m Kite Trust", avatar: 1 } },
    listed[1],
  ]);
  const { code, stdout } = await runCli(["score", "-"], { ...options, input: salvaged });
  assert.equal(code, 0);
  assert.match(stdout, /^Red \[31m Kite Trust: standard, 40 points/);
  assert.match(stdout, /Avatar +0 +of 10 +Add an avatar/);
});

Deno.test("the eval command counts a form's junk and sincere entries apart, in each half", async () => {
  using folder = tempFolder();
  const items = [
    { name: "Test Org", label: "junk" },
    { name: "Hill Wells", summary: "sdfsdf", label: "junk" },
    { name: " HILL WELLS", summary: "Hill Wells", label: "ok" },
  ];
  folder.file("forms-a.json", JSON.stringify({ items }));
  folder.file("forms-b.json", JSON.stringify({ items: [{ name: "Elm Wells", label: "junk" }] }));
  const { stdout } = await runCli(["eval", "--json", folder.path], { cwd: folder.path });
  assert.deepEqual(JSON.parse(stdout).rates.slice(0, 8), [
    { set: "forms (development): junk, as organizations", items: 1, flagged: 1 },
    { set: "forms (development): sincere, as organizations", items: 1, flagged: 0 },
    { set: "forms (development): junk, as activities", items: 1, flagged: 1 },
    { set: "forms (development): sincere, as activities", items: 1, flagged: 1 },
    { set: "forms (held-out): junk, as organizations", items: 2, flagged: 1 },
    { set: "forms (held-out): sincere, as organizations", items: 0, flagged: 0 },
    { set: "forms (held-out): junk, as activities", items: 2, flagged: 1 },
    { set: "forms (held-out): sincere, as activities", items: 0, flagged: 0 },
  ]);
});
