import assert from "node:assert/strict";
import { parse } from "csv-parse/sync";
import { HOUR, MINUTE } from "@/lib/base/clock.ts";
import { addOutage } from "@/lib/drift/store/clusters.ts";
import { card, deletion, DETECTING, noteTimes, says } from "@/tests/support/posts.ts";
import { Rig } from "@/tests/support/engine.ts";
import { recordMessage, sampleDid } from "@/tests/support/records.ts";
import { readClusterDetail } from "./cluster_detail.ts";
import { readClusterPosts } from "./cluster_posts.ts";
import { clustersCsv, curvesCsv } from "./csv.ts";
import { readReport } from "./report.ts";

const STEADY = '=The Corvale market opens; "early", beside the harbour';
const PAST = "Otters returned to the Alderwick weir";
const RISING = "駅前の工場で火災が発生した";

/** Three claims, which become clusters 1 to 3: one steady, one that burst and went, and one bursting now. */
async function openSample() {
  const rig = await Rig.open(DETECTING);
  rig.now += 30 * MINUTE;
  const posts = (count, text, hoursAgo, more?) =>
    Array.from(
      { length: count },
      (_, n) => says(n, text, { at: rig.now - hoursAgo * HOUR - n % 2 * 10 * MINUTE, ...more }),
    );
  await rig.ingest(
    Array.from({ length: 10 }, (_, hoursAgo) => posts(8, STEADY, hoursAgo)).flat(),
    posts(40, PAST, 5, card(PAST, "https://news.example/otters")),
    posts(12, RISING, 0),
  );
  await noteTimes(rig, [rig.now - 9.5 * HOUR, rig.now]);
  return [rig, (query) => readReport(rig.db, rig.config, { top: 9, ...query }, rig.now).clusters];
}

Deno.test("readReport ranks by volume, by burst now and by peak burst, in any window", async () => {
  const [rig, report] = await openSample();
  using _ = rig;
  const ids = (query) => report(query).map(({ id }) => id);
  assert.deepEqual(["volume", "burst", "peak"].map((sort) => ids({ sort })), [[1, 2, 3], [3, 1, 2], [
    2,
    3,
    1,
  ]]);
  assert.deepEqual(ids({ hours: 1, until: rig.now - 4.5 * HOUR }), [2, 1]);
  assert.deepEqual(report({ hours: 0.25, binHours: 5 / 60 })[0].curve.counts, [0, 6, 0, 6]);
  assert.throws(() => report({ binHours: 1 / 60 }), /5 minutes or longer/);
});

Deno.test("readReport searches by words, by a pasted post and by a link", async () => {
  const [rig, report] = await openSample();
  using _ = rig;
  const found = {
    "otter RETURNS": [2],
    "火災": [3],
    "cannot believe that otters came back to Alderwick weir": [2],
    "www.news.example/otters/?utm_source=x": [2],
    "https://news.example/other": [],
    "otters harbour": [],
    '" OR * NEAR(': [],
  };
  for (const [search, ids] of Object.entries(found)) {
    assert.deepEqual(report({ search, hours: 1 }).map(({ id }) => id), ids, search);
  }
});

Deno.test("the CSV keeps a claim as text and a negative number as a number", async () => {
  const [rig, report] = await openSample();
  using _ = rig;
  const [steady, past] = parse(clustersCsv(report({})), { bom: true, columns: true });
  assert.deepEqual([steady.claim, steady.posts, Number(past.burst) < 0], [`'${STEADY}`, "80", true]);
  const rows = parse(curvesCsv(report({ search: "otters" })), { bom: true, columns: true });
  assert.deepEqual(rows.filter(({ posts }) => posts !== "0"), [
    { cluster: "2", bin_start: "2026-05-31T19:00:00.000Z", bin_minutes: "60", posts: "40", reposts: "0" },
  ]);
});

Deno.test("a wording is shown while three authors use it, and reposts have their own curve", async () => {
  using rig = await Rig.open(DETECTING);
  const wordings = () =>
    readClusterDetail(rig.db, 1, rig.now).wordings.map(({ text, posts }) => [text, posts]);
  const first = [1, 2, 3].map((author) => says(author, `Maybe ${PAST}`, { at: rig.now - HOUR }));
  const firm = [4, 4, 5].map((author) => says(author, `Confirmed: ${PAST}`));
  const repost = recordMessage(sampleDid(9), "app.bsky.feed.repost", { subject: { uri: first[0].uri } });
  await rig.ingest(first, firm, repost);
  await noteTimes(rig, [rig.now - HOUR, rig.now]);
  assert.deepEqual(wordings(), [[`Maybe ${PAST}`, 3]]);
  await rig.ingest(says(6, `confirmed, ${PAST}`));
  assert.deepEqual(wordings(), [[`Maybe ${PAST}`, 3], [`confirmed, ${PAST}`, 4]]);
  await rig.ingest(deletion(firm[2]));
  assert.equal(wordings().length, 1);

  const { counts, reposts } = readClusterDetail(rig.db, 1, rig.now).curve;
  assert.deepEqual([counts, reposts], [[3, 3], [0, 1]]);
  const page = readClusterPosts(rig.db, 1, { after: 0, limit: 4 });
  assert.deepEqual(page.posts.map(({ uri }) => uri), [...first, firm[0]].map(({ uri }) => uri));
  assert.equal(readClusterPosts(rig.db, 1, { after: page.cursor, limit: 4 }).posts.length, 3);
});

Deno.test("posts seen in a bin that an outage masks still count in the window, and in the ranking", async () => {
  const [rig, report] = await openSample();
  using _ = rig;
  addOutage(rig.db, { start: rig.now - 5 * HOUR, end: rig.now - 4.5 * HOUR });
  const [, past] = report({});
  assert.deepEqual([past.id, past.postsInWindow, past.curve.counts.at(-6)], [2, 40, null]);
});

Deno.test("a window that ends before watching began is one bin that was not watched", async () => {
  const [rig] = await openSample();
  using _ = rig;
  const counts = (until) => readClusterDetail(rig.db, 3, rig.now, { until }).curve.counts;
  assert.deepEqual([counts(Date.UTC(2020, 0)), counts(rig.now - 6.5 * HOUR)], [[null], [0]]);
});
