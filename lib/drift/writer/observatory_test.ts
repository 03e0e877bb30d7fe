import assert from "node:assert/strict";
import * as fc from "fast-check";
import { dayOfPosts } from "@/demo/posts.ts";
import { Random } from "@/demo/random.ts";
import { DAY, HOUR } from "@/lib/base/clock.ts";
import { readClusterDetail } from "@/lib/drift/report/cluster_detail.ts";
import { readReport } from "@/lib/drift/report/report.ts";
import { RULE_IDS } from "@/lib/drift/settings/table.ts";
import { identitiesAfter, seedIdentities, storeResolution } from "@/lib/drift/store/identities.ts";
import { DiskBrake } from "@/lib/service/writer/housekeeping.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { listWithheld } from "@/lib/store/decisions/withheld.ts";
import { Rig } from "@/tests/support/engine.ts";
import { brief } from "@/tests/support/labels.ts";
import { identityMessage, post, sampleDid } from "@/tests/support/records.ts";
import { EMITTING as DEFAULT_RULES, noteTimes, runToEnd } from "@/tests/support/posts.ts";

const EMITTING = { ...DEFAULT_RULES, DRIFT_PUBLISH_RULES: RULE_IDS.join() };
const [ann, ben] = [1, 2].map(sampleDid);
const CLAIM = "the Eskerby reservoir dam has cracked after the storm";
const at = (message, observedAt) => ({ ...message, also: { observedAt } });
const count = (rig, table) => rig.db.value(`SELECT count(*) FROM ${table}`);

Deno.test("the report recovers the sample's planted rumour, correction and bot", async () => {
  using rig = await Rig.open({ LABELERS: "drift" });
  const posts = dayOfPosts(new Random(1));
  rig.now = Date.now();
  await rig.ingest(posts.map(({ message, time }) => at(message, time)));
  await noteTimes(rig, [posts[0].time, rig.now]);
  const { clusters } = readReport(rig.db, rig.config, { hours: 24, binHours: 1, top: 10 }, rig.now);
  const rumour = readClusterDetail(rig.db, clusters[0].id, rig.now);
  assert.match(rumour.sample, /has (definitely )?cracked.* 200 homes/);
  assert.ok(Math.abs(rumour.halfLife.halfLife - 3) < 0.3);
  assert.deepEqual(rumour.related.map(({ relation }) => relation), ["contradiction", "variant"]);
  assert.equal(rumour.correction.resistance.verdict, "faded");
  assert.deepEqual(
    clusters.filter(({ automation }) => automation.singleAuthorHeavy).map((
      { sample, authors },
    ) => [sample, authors]),
    [[null, 1]],
  );
});

Deno.test("rules follow observed time, an edit is no repeat, and a recheck duplicates nothing", async () => {
  using rig = await Rig.open(EMITTING);
  const late = post(ann, "late", CLAIM);
  await rig.send(late, post(ben, "edited", `Reportedly ${CLAIM}`));
  await rig.send(late, at(post(ann, "early", CLAIM), rig.now - 1000), post(ben, "edited", CLAIM));
  for (const _again of [1, 2]) {
    await runToEnd(rig, "recheck");
    await rig.send();
    await rig.send(post(ann, "early", `${CLAIM}!`), post(ben, "edited", `${CLAIM}!`));
  }
  const byPost = Object.groupBy(rig.history(), ({ uri }) => uri.split("/").at(-1));
  assert.deepEqual(brief(byPost.late), ["repeat-claim-no-new-evidence"]);
  assert.ok(
    brief(byPost.edited).includes("provenance-laundering-possible") &&
      !brief(byPost.edited).includes("repeat-claim-no-new-evidence"),
  );
  // One for each labelled version of a post.
  assert.deepEqual([byPost.early, rig.receipts().length], [undefined, 3]);

  const issued = rig.history().length;
  rig.now += 15 * DAY;
  await runToEnd(rig, "retention");
  await rig.restart({ ...EMITTING, TRUSTED_PDS_BONUS: "1" });
  await rig.send();
  assert.deepEqual([count(rig, "drift_posts"), count(rig, "subjects")], [0, 2]);
  rig.now += 15 * DAY;
  await rig.send();
  assert.deepEqual([count(rig, "subjects"), rig.history().length], [0, issued]);
});

Deno.test("clusters survive a restart and a failed commit, and end with their last post", async () => {
  using rig = await Rig.open({ LABELERS: "drift" });
  rig.db.exec(
    "CREATE TRIGGER fail BEFORE INSERT ON drift_hours BEGIN SELECT raise(ABORT, 'disk I/O error'); END",
  );
  await assert.rejects(rig.ingest(post(ann, "a", CLAIM)));
  rig.db.exec("DROP TRIGGER fail");
  await rig.ingest(post(ann, "a", CLAIM));
  await rig.restart({ LABELERS: "drift" });
  await rig.ingest(post(ben, "a", `Breaking: ${CLAIM}`));
  assert.deepEqual(rig.db.column("SELECT posts FROM drift_clusters"), [2]);
  await rig.ingest(post(ann, "a", null), identityMessage(ben, "deleted"), post(ben, "b", CLAIM));
  assert.deepEqual(
    ["drift_posts", "drift_clusters", "drift_hours", "drift_authors"].map((table) => count(rig, table)),
    [0, 0, 0, 0],
  );
});

Deno.test("retention removes by age and by byte budget, and gives the space back", async () => {
  using rig = await Rig.open({ LABELERS: "drift" });
  const posts = (from, time) =>
    Array.from({ length: 2000 }, (_, n) => at(post(sampleDid(from + n), "a", `${CLAIM} ${from + n}`), time));
  await rig.ingest(posts(0, rig.now - 15 * DAY), posts(2000, rig.now));
  const pages = () => rig.db.value("PRAGMA page_count");
  const full = pages();
  await runToEnd(rig, "retention");
  assert.deepEqual([count(rig, "drift_posts"), rig.db.value("PRAGMA freelist_count"), pages() < full - 20], [
    2000,
    0,
    true,
  ]);
  const budget = (pages() - 20) * 4096;
  await rig.restart({ LABELERS: "drift", DRIFT_MAX_BYTES: `${budget}` });
  await runToEnd(rig, "retention");
  assert.ok(pages() * 4096 <= budget, `${pages()} pages`);
  assert.ok(count(rig, "drift_posts") > 0);
});

Deno.test("the identity reducer converges in any order", async () => {
  const handle = (name, observedAt) => ({
    ...identityMessage(ann, "active", name),
    also: { observedAt, status: undefined },
  });
  const events = [
    handle("old.test", 1),
    handle("new.test", 3),
    at(identityMessage(ann, "deactivated"), 2),
    at(identityMessage(ann, "active"), 4),
    at(identityMessage(ann, "suspended"), 4),
  ];
  await fc.assert(
    fc.asyncProperty(fc.shuffledSubarray([...events, ...events], { minLength: 10 }), async (order) => {
      using rig = await Rig.open({ LABELERS: "drift" });
      await rig.ingest(order);
      assert.deepEqual(identitiesAfter(rig.db, "", 9).map(({ handle, status }) => [handle, status]), [[
        "new.test",
        "suspended",
      ]]);
      assert.equal(count(rig, "drift_identity_events"), 5);
    }),
    { seed: 4, numRuns: 25 },
  );
});

Deno.test("an account that no event has named gets the handle that its DID document claims", async () => {
  using rig = await Rig.open({ LABELERS: "drift" });
  seedIdentities(rig.db, [ann], { isDryRun: false });
  storeResolution(rig.db, { did: ann, url: "https://pds.sample", handle: "ann.test" }, rig.now);
  storeResolution(rig.db, { did: ann, error: "Timed out" }, rig.now);
  assert.equal(identitiesAfter(rig.db, "", 9)[0].handle, "ann.test");
  await rig.ingest(identityMessage(ann, "deleted"));
  assert.equal(rig.db.value("SELECT document_handle FROM drift_identities"), undefined);
});

Deno.test("the disk brake goes on above 92% and comes off by itself", () => {
  const changes = [];
  let used = 0;
  const brake = new DiskBrake(
    { LABELERS: ["drift"], ENABLE_MAINTENANCE: true, DISK_CRITICAL_THRESHOLD: 0.92 },
    (isOn) => changes.push(isOn),
    () => used,
  );
  for (used of [0.93, 0.919]) assert.throws(() => brake.check());
  used = 0.9;
  brake.check();
  assert.deepEqual(changes, [true, false]);
});

Deno.test("the report ranks by the window, masks an ongoing outage, and quotes no one person", async () => {
  using rig = await Rig.open({ LABELERS: "drift" });
  const says = (text, authors, time, rkey) =>
    Array.from({ length: authors }, (_, n) => at(post(sampleDid(n), rkey, text), time));
  const old = "otters are back in the Alderwick river";
  await rig.ingest(
    says(old, 20, rig.now - 3 * DAY, "a"),
    says(old, 1, rig.now - 6 * HOUR, "b"),
    says(`@jane.test ${CLAIM}`, 3, rig.now - 6 * HOUR, "c"),
  );
  await noteTimes(rig, [rig.now - 3 * DAY, rig.now - 5 * HOUR]);
  const top = () => readReport(rig.db, rig.config, { hours: 24, binHours: 1, top: 1 }, rig.now).clusters[0];
  const { id, sample, curve } = top();
  assert.deepEqual([sample, curve.counts.slice(-7, -1)], [`… ${CLAIM}`, [3, null, null, null, null, null]]);
  await rig.ingest(post(sampleDid(0), "c", null));
  assert.equal(readClusterDetail(rig.db, id, rig.now).sample, null);
});

Deno.test("a takedown hides a decision not yet made, and a changed set of labels needs a new release", async () => {
  using rig = await Rig.open({ LABELERS: "drift", LABELER_EMIT_MODE: "quarantine" });
  const takedown = { ...identityMessage(ann, "takendown"), also: { onlyIfKnown: true } };
  await rig.send(post(ann, "a", `Reportedly ${CLAIM}`), post(ann, "b", CLAIM), takedown);
  const held = () => listWithheld(rig.db, { state: "quarantine" }, 9)[0];
  const { id, subject } = held();
  await rig.send(post(ann, "b", `Definitely ${CLAIM}`));
  assert.equal((await rig.command({ type: "release", ids: [id] })).status, 404);
  await rig.command({ type: "release", ids: [held().id] });
  assert.equal(readSubject(rig.db, { labeler: "drift", subject }).hidden, true);
});
