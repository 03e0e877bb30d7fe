import assert from "node:assert/strict";
import { DAY, HOUR, isoTime } from "@/lib/base/clock.ts";
import { factChecksIn } from "@/lib/drift/input/fact_checks.ts";
import { readClusterDetail } from "@/lib/drift/report/cluster_detail.ts";
import { resistanceText } from "@/lib/drift/report/measures.ts";
import { readWatches } from "@/lib/drift/report/watch_view.ts";
import { clusterOf, DETECTING, noteTimes, says } from "@/tests/support/posts.ts";
import { Rig } from "@/tests/support/engine.ts";

const CLAIM = "The Corvale waterworks leaked diesel into the canal";
const watch = (rig, ...claims) => rig.command({ type: "plugin", name: "watch", input: { claims } });
const matches = (rig, id) => readWatches(rig.db, { id, limit: 1, offset: 0 }).watches[0].matches;

Deno.test("a watch ranks the clusters that match, whether they come before it or after", async () => {
  for (const watchesFirst of [true, false]) {
    using rig = await Rig.open(DETECTING);
    const posts = [CLAIM, "Diesel leak at Corvale waterworks not fixed", "Otters returned to the canal"].map((
      text,
    ) => says(1, text));
    if (watchesFirst) await watch(rig, { text: CLAIM });
    await rig.restart(DETECTING);
    await rig.ingest(posts);
    assert.equal((await watch(rig, { text: CLAIM })).result.added, Number(!watchesFirst));
    assert.equal(matches(rig, 1)[0].id, clusterOf(rig, posts[0]));
    assert.deepEqual(
      new Set(matches(rig, 1).map(({ id }) => id)),
      new Set(posts.slice(0, 2).map((post) => clusterOf(rig, post))),
    );
  }
});

Deno.test("a fact-check's date is a correction, unless it confirms the claim or the cluster opposes it", async () => {
  for (
    const [rating, text, verdict] of [["False", CLAIM, "faded"], ["Wahrscheinlich falsch", CLAIM, "faded"], [
      "True",
      CLAIM,
    ], ["False", `Hoax: ${CLAIM}`]]
  ) {
    using rig = await Rig.open(DETECTING);
    const start = rig.now - 10 * HOUR;
    await rig.ingest(Array.from({ length: 60 }, (_, n) => says(n, text, { at: start + n % 3 * HOUR })));
    await noteTimes(rig, [start, rig.now]);
    await watch(rig, { text: CLAIM, rating, checkedAt: isoTime(start + 3 * HOUR) });
    const { correction, watches } = readClusterDetail(rig.db, 1, rig.now);
    assert.deepEqual([correction?.resistance.verdict, correction?.bin, watches.length], [
      verdict,
      verdict && 3,
      1,
    ]);
  }
});

Deno.test("a watch that cannot be used is refused by name, and nothing of its batch is kept", async () => {
  using rig = await Rig.open(DETECTING);
  for (
    const [bad, problem] of [
      [{ text: "hi" }, /too slight/],
      [{ text: CLAIM, url: "javascript:alert(1)" }, /https/],
      [{ text: CLAIM, checkedAt: "soon" }, /not a time/],
      [{ text: CLAIM, checkedAt: "01/02/2026" }, /Write it as 2026-03-01$/],
      [{ claim: CLAIM }, /each with a text/],
    ]
  ) assert.match((await watch(rig, { text: CLAIM }, bad)).error, problem);
  assert.equal(readWatches(rig.db, { limit: 9, offset: 0 }).total, 0);
});

Deno.test("a fact-check with no time of day is measured only in bins of whole days", async () => {
  using rig = await Rig.open(DETECTING);
  const start = rig.now - 10 * DAY;
  await rig.ingest(Array.from({ length: 96 }, (_, n) => says(n, CLAIM, { at: start + n * HOUR })));
  await noteTimes(rig, [start, rig.now]);
  await watch(rig, { text: CLAIM, checkedAt: isoTime(start + 3 * DAY).slice(0, 10) });
  const measure = (binHours) => readClusterDetail(rig.db, 1, rig.now, { binHours }).correction;
  assert.deepEqual([measure(1).resistance, measure(24).resistance.verdict], [null, "faded"]);
  assert.match(resistanceText(measure(1), 1), /bins of a day/);
});

Deno.test("factChecksIn reads ClaimReview however it is wrapped", () => {
  const url = "https://checks.example/1";
  const review = {
    "@type": "ClaimReview",
    claimReviewed: CLAIM,
    url,
    datePublished: "2026-03-01",
    author: [{ name: "Checks" }],
    reviewRating: { alternateName: "False" },
  };
  const api = {
    text: CLAIM,
    claimReview: [{ url, publisher: { name: "Checks" }, reviewDate: "2026-03-01", textualRating: "False" }],
  };
  for (
    const value of [review, { "@graph": [{}, review] }, { dataFeedElement: [{ item: [review] }] }, {
      claims: [api],
    }]
  ) {
    assert.deepEqual(factChecksIn(value), [{
      text: CLAIM,
      url,
      publisher: "Checks",
      rating: "False",
      checkedAt: "2026-03-01",
    }]);
  }
});

Deno.test("a watch finds a lone claim whose keys are not yet written, behind many newer posts", async () => {
  using rig = await Rig.open(DETECTING);
  await rig.ingest(says(1, CLAIM), says(2, "Otters returned to Lind harbour today"));
  rig.db.exec(
    `WITH RECURSIVE copies (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < 25000)
     INSERT INTO drift_posts (author_id, is_repost, rkey, rev, cluster_id, observed_at, evidence, is_member, signature)
     SELECT author_id, 0, 'copy' || n, rev, cluster_id, observed_at, 0, 1, signature FROM drift_posts, copies WHERE id = 2`,
  );
  await watch(rig, { text: CLAIM });
  assert.deepEqual(matches(rig, 1).map(({ id }) => id), [1]);
});
