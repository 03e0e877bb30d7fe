import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import * as fc from "fast-check";
import { DAY, HOUR } from "@/lib/base/clock.ts";
import { readClusterDetail } from "@/lib/drift/report/cluster_detail.ts";
import { RULE_IDS } from "@/lib/drift/settings/table.ts";
import { readClaimFacts } from "@/lib/drift/store/claim_facts.ts";
import { withheldOfLabeler } from "@/lib/store/decisions/withheld.ts";
import { Rig } from "@/tests/support/engine.ts";
import { ROOT, tempFolder } from "@/tests/support/process.ts";
import { identityMessage, recordMessage, sampleDid } from "@/tests/support/records.ts";
import {
  answering,
  card,
  clusterOf,
  deletion,
  DETECTING,
  EMITTING,
  noise,
  noteTimes,
  quoting,
  runToEnd,
  says,
} from "@/tests/support/posts.ts";

const SMALL = { ...DETECTING, DRIFT_MAX_CLUSTERS: "100" };
const CLAIM = "Inspectors found diesel leaking from the Corvale waterworks into the canal";
const TABLES = "posts clusters hours authors keys wordings wording_search matches rechecks".split(" ");
const count = (rig, table) => rig.db.value(`SELECT count(*) FROM drift_${table}`);

Deno.test("a lone claim that has left memory is found again, also after a restart", async () => {
  for (const restarts of [false, true]) {
    for (
      const text of [CLAIM, "Corvale waterworks leaking diesel into canal, inspectors warn", `Hoax: ${CLAIM}`]
    ) {
      using rig = await Rig.open(SMALL);
      await rig.ingest(says(1, CLAIM), noise(400));
      if (restarts) await rig.restart(SMALL);
      const later = says(2, text);
      await rig.ingest(later);
      const found = rig.db.value(
        "SELECT coalesce(parent_id, id) FROM drift_clusters WHERE id = ?",
        clusterOf(rig, later),
      );
      assert.deepEqual([found, clusterOf(rig, later) === 1], [1, !text.startsWith("Hoax")], text);
    }
  }
});

Deno.test("an author is compared with their own post, behind many others and without any key", async () => {
  using rig = await Rig.open(SMALL);
  await rig.ingest(says(1, `Reportedly ${CLAIM}`), noise(400, () => 1));
  rig.db.exec("DELETE FROM drift_keys; INSERT OR REPLACE INTO meta VALUES ('drift_keys_through', '401')");
  await rig.restart(SMALL);
  const later = says(1, CLAIM.replace("found", "spotted"));
  await rig.ingest(later);
  assert.equal(readClaimFacts(rig.db, later.uri).previous.attributions, 1);
});

Deno.test("a cluster goes on when its founder is deleted", async () => {
  using rig = await Rig.open(SMALL);
  const founder = says(1, CLAIM), later = says(3, `${CLAIM} on Friday`);
  await rig.ingest(founder, says(2, CLAIM), deletion(founder), noise(400));
  await rig.restart(SMALL);
  await rig.ingest(later);
  assert.equal(clusterOf(rig, later), 1);
});

Deno.test("whatever was posted and edited, deleting it all leaves nothing", async () => {
  const texts = [
    CLAIM,
    `Reportedly ${CLAIM}`,
    `False: ${CLAIM}`,
    `${CLAIM} for 9 days`,
    "Otters returned to the weir",
    "Not true",
    "",
    null,
  ];
  const step = fc.tuple(fc.nat(4), fc.nat(2), fc.constantFrom(...texts), fc.nat(4), fc.nat(4));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 60 }), async (steps) => {
      using rig = await Rig.open(DETECTING);
      await rig.ingest(steps.map(([author, key, text, extra, other]) => {
        const target = says(other, "", { rkey: "r0" });
        return says(author, text, {
          rkey: `r${key}`,
          ...[card(CLAIM), quoting(target), answering(target)][extra],
        });
      }));
      assert.equal(rig.db.value("SELECT coalesce(sum(posts), 0) FROM drift_clusters"), count(rig, "posts"));
      assert.equal(rig.db.value("SELECT coalesce(sum(posts), 0) FROM drift_hours"), count(rig, "posts"));
      await rig.ingest([0, 1, 2, 3, 4].map((author) => identityMessage(sampleDid(author), "deleted")));
      assert.deepEqual(TABLES.filter((table) => count(rig, table) > 0), []);
    }),
    { seed: 3, numRuns: 25 },
  );
});

Deno.test("a deleted post's words leave the file, search index included", async () => {
  using folder = tempFolder();
  using rig = await Rig.open(DETECTING, folder.file("a.db"));
  const posts = [1, 2, 3].map((author) => says(author, CLAIM));
  const holdsWords = () => {
    rig.db.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    return /orval|diesel/.test(new TextDecoder("latin1").decode(Deno.readFileSync(rig.db.path)));
  };
  await rig.ingest(posts);
  assert.ok(holdsWords());
  await rig.ingest(deletion(posts[2]));
  assert.ok(!holdsWords());
});

Deno.test("hourly totals outlive their posts, and a watched claim keeps its posts", async () => {
  using rig = await Rig.open(DETECTING);
  const start = rig.now;
  const spread = (text) =>
    [1, 2, 3, 4].map((author) => says(author, text, { at: start + (author >> 2) * HOUR }));
  const [plain, watched] = [spread("Otters returned to the Alderwick weir"), spread(CLAIM)];
  const repost = recordMessage(sampleDid(9), "app.bsky.feed.repost", { subject: { uri: plain[0].uri } });
  await rig.ingest(watched, says(5, "Not true", answering(watched[0])), plain, repost, noise(1));
  await rig.command({ type: "plugin", name: "watch", input: { claims: [{ text: CLAIM }] } });
  const [plainId, watchedId] = [plain, watched].map(([post]) => clusterOf(rig, post));
  rig.now += 15 * DAY;
  await noteTimes(rig, [start, rig.now]);
  await runToEnd(rig, "retention");

  const detail = (id, window?) => readClusterDetail(rig.db, id, rig.now, window);
  const { curve, sample, posts } = detail(plainId);
  assert.deepEqual([curve.counts.slice(0, 3), curve.reposts[0], posts, sample], [[3, 1, 0], 1, 4, null]);
  assert.equal(detail(plainId, { binHours: 0.25 }).curve.counts[0], null);
  assert.deepEqual([detail(watchedId).sample, count(rig, "posts"), count(rig, "clusters")], [CLAIM, 5, 3]);

  await rig.command({ type: "plugin", name: "unwatch", input: { id: 1 } });
  rig.now += HOUR;
  await runToEnd(rig, "retention");
  assert.deepEqual([count(rig, "posts"), count(rig, "wordings"), detail(watchedId).posts], [0, 0, 4]);
});

Deno.test("a decision that format 1 withheld lapses, and no mode publishes it", async () => {
  for (const env of [DETECTING, EMITTING]) {
    using folder = tempFolder();
    const path = folder.file("a.db", gunzipSync(Deno.readFileSync(`${ROOT}tests/fixtures/format_1.db.gz`)));
    using rig = await Rig.open(
      { ...env, LABEL_TTL_DAYS: "3650", DRIFT_PUBLISH_RULES: RULE_IDS.join() },
      path,
    );
    const withheld = () => withheldOfLabeler(rig.db, "drift");
    const [subject] = withheld();
    const receipts = () => rig.receipts().filter((receipt) => receipt.subject === subject);
    const [receipt] = receipts();
    assert.ok(receipt);
    await rig.send();
    assert.deepEqual([withheld(), rig.history().filter(({ uri }) => uri === subject)], [[], []]);
    assert.deepEqual([receipts()[0], readClaimFacts(rig.db, subject).cluster], [receipt, 1]);
  }
});

Deno.test("while drift is off, its posts age out and no account or post is added", async () => {
  using rig = await Rig.open(DETECTING);
  const [known, unknown] = [1, 2].map(sampleDid);
  await rig.ingest(says(1, CLAIM), identityMessage(known, "active", "ann.test"));
  await rig.restart({ LABELERS: "org" });
  await rig.ingest(says(1, CLAIM), identityMessage(unknown, "active"), identityMessage(unknown, "deleted"));
  assert.deepEqual([count(rig, "posts"), count(rig, "identities")], [1, 1]);
  rig.now += 15 * DAY;
  await runToEnd(rig, "retention");
  assert.equal(count(rig, "posts"), 0);

  // An identity outlasts its posts, and needs no posts read for it.
  await rig.restart({ LABELERS: "org" });
  assert.deepEqual(rig.engine.context.pluginWriter.collections, []);
  await rig.ingest(identityMessage(known, "deleted"));
  assert.deepEqual(rig.db.column("SELECT status FROM drift_identities"), ["deleted"]);
});

Deno.test("format 1's labels stand until their post goes, and its clusters take new posts", async () => {
  using folder = tempFolder();
  const path = folder.file(
    "a.db",
    gunzipSync(Deno.readFileSync(`${ROOT}tests/fixtures/format_1.backup.db.gz`)),
  );
  const env = {
    LABELERS: "drift",
    LABELER_EMIT_MODE: "emit",
    LABELER_EMIT_CONFIRM: "true",
    LABEL_TTL_DAYS: "3650",
  };
  using rig = await Rig.open(env, path);
  await rig.send();
  const onPosts = () => rig.history().filter(({ uri }) => uri.includes("feed.post"));
  const [{ uri, val }] = onPosts();
  assert.deepEqual(onPosts().filter(({ neg }) => neg), []);
  assert.ok(readClaimFacts(rig.db, uri).post.standing.includes(val));

  const later = says(77, readClusterDetail(rig.db, 1, rig.now).sample);
  const [, , did, collection, rkey] = uri.split("/");
  await rig.send(later, recordMessage(did, collection, null, { rkey, rev: "z" }));
  assert.equal(clusterOf(rig, later), 1);
  assert.ok(onPosts().some((label) => label.neg && label.val === val));
});

Deno.test("a deletion that only Tap reports purges an account, with posts or without, and adds none", async () => {
  for (const env of [DETECTING, { LABELERS: "org" }]) {
    using rig = await Rig.open(DETECTING);
    const [author, silent, unknown] = [1, 2, 3].map(sampleDid);
    await rig.ingest(says(1, CLAIM), identityMessage(silent, "active", "ann.test"));
    await rig.restart(env);
    const fromTap = (did, status) => ({ ...identityMessage(did, status), also: { observedAt: undefined } });
    for (const status of ["deleted", "deactivated", "active"]) {
      rig.now += HOUR;
      await rig.ingest([author, silent, unknown].map((did) => fromTap(did, status)));
    }
    assert.deepEqual(rig.db.column("SELECT status || handle FROM drift_identities"), ["deleted", "deleted"]);
    assert.deepEqual([count(rig, "posts"), count(rig, "identity_events")], [0, 0]);
  }
});
