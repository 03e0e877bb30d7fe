import assert from "node:assert/strict";
import { readCluster } from "@/lib/drift/store/clusters.ts";
import { Rig } from "@/tests/support/engine.ts";
import { answering, card, clusterOf, DETECTING, quoting, says } from "@/tests/support/posts.ts";

const CLAIM = "The Corvale waterworks leaked diesel into the canal";
const LINK = "https://news.example/canal";

Deno.test("a bare share joins its link's claim, and a post with a claim of its own does not", async () => {
  using rig = await Rig.open(DETECTING);
  const shares = [
    says(1, CLAIM),
    says(2, "", card(`${CLAIM}, inspectors find`, LINK)),
    says(3, "What a dreadful mess", card(CLAIM, LINK)),
    says(4, "", card("Canal", `${LINK}2`, CLAIM)),
    says(5, `look ${LINK}?utm_source=feed`),
  ];
  shares.push(says(6, "yikes", quoting(shares[0])));
  const own = says(7, "The ferry company raised its fares again this winter", card(CLAIM, LINK));
  const gif = says(8, "", card("Happy dancing cartoon otter", "https://media.tenor.com/a.gif"));
  await rig.ingest(shares, own, gif);
  assert.deepEqual([...shares, own, gif].map((post) => clusterOf(rig, post)), [
    1,
    1,
    1,
    1,
    1,
    1,
    2,
    undefined,
  ]);
});

Deno.test("a reply or quote that denies its parent contradicts it", async () => {
  using rig = await Rig.open(DETECTING);
  const rumour = says(1, CLAIM, card(CLAIM, LINK));
  const denials = [
    says(2, "This is false.", answering(rumour)),
    says(3, "Fake news", quoting(rumour)),
    says(4, "É mentira", { ...answering(rumour), langs: ["pt"] }),
    says(5, `Not true ${LINK}`),
  ];
  const reasoned = says(
    6,
    "Not true. Samples taken on Monday came back clean at every station",
    answering(rumour),
  );
  const others = ["Is this fake?", "No way", "not good", "Fake plants are ugly"].map((text) =>
    says(7, text, answering(rumour))
  );
  await rig.ingest(rumour, denials, reasoned, others);
  const linkOf = (post) => {
    const cluster = readCluster(rig.db, clusterOf(rig, post) ?? 0);
    return cluster?.relation ? `${cluster.relation} of ${cluster.parentId}` : "none";
  };
  assert.deepEqual([...denials, reasoned].map(linkOf), Array(5).fill("contradiction of 1"));
  assert.equal(new Set(denials.map((post) => clusterOf(rig, post))).size, 1);
  assert.deepEqual(others.map(linkOf), Array(4).fill("none"));
});

Deno.test("agreeing that something is a hoax contradicts nothing", async () => {
  using rig = await Rig.open(DETECTING);
  const debunk = says(1, `Hoax: ${CLAIM}`);
  await rig.ingest(debunk, says(2, "Fake news", answering(debunk)));
  assert.equal(rig.db.value("SELECT count(*) FROM drift_clusters"), 1);
});

Deno.test("an author's recurring sign-off or masthead joins no posts", async () => {
  const bodies = [
    "Otters returned to the weir today",
    "Bakers want cheaper winter flour",
    "Tram drivers plan longer breaks",
    "Hail dented parked cars",
  ];
  for (
    const frame of [
      (body) => `${body}\nBrought daily by the Istlemoor Valley Community Gazette`,
      (body) => `${body}. Istlemoor Valley Gazette newsroom bulletin`,
    ]
  ) {
    using rig = await Rig.open(DETECTING);
    const posts = bodies.map((body) => says(1, frame(body)));
    const bare = says(2, bodies[3]);
    await rig.ingest(posts, bare);
    assert.equal(new Set(posts.slice(1).map((post) => clusterOf(rig, post))).size, 3);
    assert.equal(clusterOf(rig, bare), clusterOf(rig, posts[3]));
  }
});

Deno.test("langs decides what a word means where the text does not", async () => {
  for (const [langs, clusters] of [[["pt-BR"], 1], [["es"], 2]]) {
    using rig = await Rig.open(DETECTING);
    await rig.ingest(
      says(1, "Barreto vota congresso nacional", { langs }),
      says(2, "Barreto vota no congresso nacional", { langs }),
    );
    assert.equal(rig.db.value("SELECT count(*) FROM drift_clusters"), clusters);
  }
});
