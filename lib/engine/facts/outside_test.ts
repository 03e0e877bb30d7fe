import assert from "node:assert/strict";
import { explain } from "@/lib/labelers/offline/summary.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { listSubjects } from "@/lib/store/decisions/listing.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { dueChecks } from "@/lib/store/facts/checks.ts";
import { readShownBundle } from "@/lib/store/ledger/read.ts";
import { listImitations } from "@/lib/store/facts/site_claims.ts";
import { isPublicReceipt } from "@/lib/web/api/visibility.ts";
import { readSubjectView } from "@/lib/web/api/subject_view.ts";
import { repoWith, Rig } from "@/tests/support/engine.ts";
import { brief } from "@/tests/support/labels.ts";
import {
  activity,
  activityUri,
  fullActivity,
  fullOrganization,
  fullProfile,
  identityMessage,
  newOrg,
  organization,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";
import { applyCheckResult, applyHandleResult, applyUrlResult } from "./apply_lookups.ts";

const [real, copy] = [1, 2].map(sampleDid);
const SITE = "https://alderwick.sample/";
const DAY = 86_400_000;
const orgOf = (rig, subject) => readSubject(rig.db, { labeler: "org", subject });
const historyOf = (rig, did) => brief(rig.history().filter(({ uri }) => uri === did));

async function answer(rig, answerOf) {
  await rig.engine.write((context) => {
    for (const check of dueChecks(rig.db, rig.now, -1)) {
      applyCheckResult(context, { ...check, ...answerOf(check) ?? { error: "down" } });
    }
  });
  await rig.send();
}

async function checkSite(rig, methodOf, url = SITE) {
  await rig.engine.write((context) => applyUrlResult(context, { url, outcome: "ok", detail: "" }));
  await answer(rig, ({ kind, subject }) => kind === "site" ? methodOf(subject) : undefined);
}

Deno.test("a copy of an organization that has proved its website is kept from high-quality while that proof stands", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(copy), newOrg(real));
  await rig.send(
    profile(copy, {
      ...fullProfile,
      displayName: "alderwick river trust",
      website: "http://www.alderwick.sample/about",
    }),
  );
  await checkSite(rig, (did) => ({ method: did === real ? "well-known" : null }));
  assert.deepEqual([orgOf(rig, real).proof, historyOf(rig, real)], ["well-known", ["high-quality"]]);
  const { tier, score, notes } = orgOf(rig, copy).verdict;
  assert.deepEqual([tier, score, notes[0].code], ["standard", 100, "imitation"]);
  assert.deepEqual(
    listImitations(rig.db, { limit: 9, offset: 0 }).map(({ did, original }) => [did, original]),
    [[copy, real]],
  );

  await checkSite(rig, () => ({ error: "down" }));
  assert.equal(orgOf(rig, real).proof, "well-known");
  await rig.send(identityMessage(real, "deleted"));
  assert.deepEqual([orgOf(rig, copy).verdict.tier, (await audit(rig.db)).problem], ["high-quality", null]);
});

Deno.test("a proved page on a shared host says nothing of its neighbours", async () => {
  using rig = await Rig.open();
  const at = (
    did,
    path,
  ) => [
    organization(did, fullOrganization),
    profile(did, { ...fullProfile, website: `https://pages.sample/${path}` }),
  ];
  await rig.send(at(real, "alderwick"), at(copy, "alderwick"), at(sampleDid(3), "namesake"));
  await checkSite(
    rig,
    (did) => ({ method: did === real ? "rel-me" : null }),
    "https://pages.sample/alderwick",
  );
  assert.deepEqual([real, copy, sampleDid(3)].map((did) => orgOf(rig, did).verdict.tier), [
    "high-quality",
    "standard",
    "high-quality",
  ]);
});

Deno.test("a proof covers what lies below it, and nothing above or beside it", async () => {
  const cases = [
    ["hub.sample/river", "rel-me", "hub.sample/river?utm_source=x", true],
    ["hub.sample/river", "rel-me", "hub.sample/river/about", true],
    ["hub.sample/river", "rel-me", "hub.sample/riverside", false],
    ["hub.sample/river", "rel-me", "hub.sample/", false],
    ["hub.sample/?user=7", "rel-me", "hub.sample/?user=77", false],
    ["river.sample/", "dns", "m.river.sample/", true],
    ["river.sample/", "dns", "river.sample:8443/", true],
    ["river.sample/", "dns", "upriver.sample/", false],
    ["uni.sample:8443/", "well-known", "uni.sample/", false],
  ];
  for (const [proved, method, named, isCopy] of cases) {
    using rig = await Rig.open();
    const at = (
      did,
      site,
    ) => [organization(did, fullOrganization), profile(did, { ...fullProfile, website: `https://${site}` })];
    await rig.send(at(real, proved), at(copy, named));
    await checkSite(rig, (did) => ({ method: did === real ? method : null }), `https://${proved}`);
    assert.deepEqual(
      [
        orgOf(rig, copy).verdict.notes.some(({ code }) => code === "imitation"),
        listImitations(rig.db, { limit: 9 }).length,
      ],
      [isCopy, Number(isCopy)],
      named,
    );
  }
});

Deno.test("domain-verified follows the proof, with its setting, beside a pin and while a tier is held", async () => {
  using rig = await Rig.open();
  const verify = async (pointsAt) => {
    await rig.engine.storePdsResults([{
      did: real,
      url: "https://pds.sample",
      handle: "news.alderwick.sample",
    }]);
    await rig.engine.write((context) =>
      applyHandleResult(context, { did: real, handle: "news.alderwick.sample", pointsAt })
    );
    await rig.advance(1000);
  };
  await rig.send(newOrg(real));
  await verify(real);
  assert.deepEqual([orgOf(rig, real).proof, historyOf(rig, real)], ["handle", ["high-quality"]]);
  await rig.restart({ ORG_DOMAIN_LABEL: "true" });
  await rig.advance(1000);
  await rig.command({ type: "pin", subject: real, tier: "standard", reason: "Checked" });
  await rig.command({ type: "lift", subject: real });
  assert.deepEqual(historyOf(rig, real).slice(1), [
    "domain-verified",
    "-high-quality",
    "standard",
    "-standard",
    "high-quality",
  ]);
  assert.equal((await audit(rig.db)).problem, null);

  await rig.restart({ ORG_DOMAIN_LABEL: "true", LABELER_EMIT_MODE: "quarantine" });
  await rig.ingest(profile(real, PROFILES["likely-test"]));
  await verify(null);
  assert.deepEqual([historyOf(rig, real).slice(6), (await audit(rig.db)).problem], [
    ["-domain-verified"],
    null,
  ]);
});

async function provedPair() {
  const rig = await Rig.open({ ORG_DOMAIN_LABEL: "true" });
  await rig.send(newOrg(real), newOrg(copy));
  await checkSite(rig, (did) => ({ method: did === real ? "dns" : null }));
  return rig;
}

const tiersOfPair = (rig) => [real, copy].map((did) => orgOf(rig, did).verdict.tier);

Deno.test("an edit to another page of a proved host keeps the proof, and one to another host does not", async () => {
  using rig = await provedPair();
  const before = rig.history().length;
  const moveTo = (website) => rig.send(profile(real, { ...fullProfile, website }));
  await moveTo(`${SITE}about`);
  await moveTo("https://www.alderwick.sample/team");
  assert.deepEqual([orgOf(rig, real).proof, rig.history().length], ["dns", before]);
  await checkSite(rig, () => ({ method: null }), "https://www.alderwick.sample/team");
  assert.equal(orgOf(rig, real).proof, undefined);
  await checkSite(
    rig,
    (did) => ({ method: did === real ? "dns" : null }),
    "https://www.alderwick.sample/team",
  );
  assert.deepEqual(tiersOfPair(rig), ["high-quality", "standard"]);
  await moveTo("https://elsewhere.sample/");
  assert.deepEqual(
    [historyOf(rig, real).at(-1), tiersOfPair(rig), (await audit(rig.db)).problem],
    ["-domain-verified", ["high-quality", "high-quality"], null],
  );
});

Deno.test("a proof that is lost while the tier is held leaves the lists at once", async () => {
  using rig = await provedPair();
  await rig.restart({ ORG_DOMAIN_LABEL: "true", LABELER_EMIT_MODE: "quarantine" });
  const proofs = (filter) =>
    listSubjects(rig.db, orgLabeler, { limit: 9, offset: 0, ...filter }).items.flatMap(({ proof }) =>
      proof ?? []
    );
  await rig.send(profile(real, { ...fullProfile, description: "Lorem ipsum dolor sit amet" }));
  assert.deepEqual(proofs({ provedOnly: true }), ["dns"]);
  await checkSite(rig, () => ({ method: null }));
  assert.deepEqual([orgOf(rig, real).verdict.tier, historyOf(rig, real).at(-1)], [
    "high-quality",
    "-domain-verified",
  ]);
  for (const filter of [{}, { provedOnly: true }, { provedOnly: true, search: "alderwick" }]) {
    assert.deepEqual(proofs(filter), []);
  }
  assert.equal((await audit(rig.db)).problem, null);
});

Deno.test("the best match of a search is the original, though its copy is newer", async () => {
  using rig = await provedPair();
  const filter = { search: "river trust", isBestFirst: true, limit: 9, offset: 0 };
  assert.deepEqual(listSubjects(rig.db, orgLabeler, filter).items.map(({ subject }) => subject), [
    real,
    copy,
  ]);
});

Deno.test("a copy stays limited while the original is deactivated, and a pin decides for either", async () => {
  using rig = await provedPair();
  const step = async (act, expected) => {
    await act();
    await rig.send();
    assert.deepEqual([tiersOfPair(rig), (await audit(rig.db)).problem], [expected, null]);
  };
  const pin = (subject, tier) => () => rig.command({ type: "pin", subject, tier, reason: "Checked" });
  await step(() => rig.send(identityMessage(real, "deactivated")), ["high-quality", "standard"]);
  await step(() => rig.send(identityMessage(real, "active")), ["high-quality", "standard"]);
  await step(pin(real, "likely-test"), ["likely-test", "standard"]);
  await step(pin(copy, "high-quality"), ["likely-test", "high-quality"]);
  await step(() => rig.command({ type: "lift", subject: copy }), ["likely-test", "standard"]);
  await step(() => rig.send(profile(real, null)), ["likely-test", "high-quality"]);
  assert.equal(historyOf(rig, real).at(-1), "-domain-verified");
});

Deno.test("advice starts with the proof that an imitation lacks, and names a location that is missing", async () => {
  using rig = await provedPair();
  const explained = () =>
    explain({ labeler: orgLabeler, subject: copy, judgement: orgOf(rig, copy) }, rig.config);
  const { displayName, website, createdAt } = fullProfile;
  rig.now += DAY;
  await answer(rig, ({ kind }) => kind === "record" ? { value: null } : undefined);
  await rig.send(
    profile(copy, { displayName, website, createdAt }),
    organization(copy, { ...fullOrganization, urls: [] }),
  );
  const { score, advice, nextTier: { pointsNeeded, steps } } = explained();
  assert.deepEqual([pointsNeeded, steps[0].key, steps.length > 1], [70 - score, "proof", true]);
  assert.match(advice.find(({ key }) => key === "locationValid").text, /^Save the location again/);
});

Deno.test("a location counts until its PDS says that it is not there", async () => {
  using rig = await Rig.open({ LABELERS: "org,activity" });
  const points = () => [
    orgOf(rig, real).verdict.breakdown.locationValid,
    readSubject(rig.db, { labeler: "activity", subject: activityUri(real, "a") }).verdict.breakdown
      .hasLocations,
  ];
  await rig.send(newOrg(real), activity(real, "a", fullActivity));
  const seen = [points()];
  for (const result of [{ error: "down" }, { value: null }, { error: "down" }, { value: {} }]) {
    rig.now += DAY;
    await answer(rig, () => result);
    seen.push(points());
  }
  assert.deepEqual(seen, [[10, 5], [10, 5], [0, 0], [0, 0], [10, 5]]);
});

Deno.test("a description given as a reference is read before the first label, and erased when it goes", async () => {
  using rig = await Rig.open({ LABELERS: "activity", URL_ENRICHMENT_ENABLED: "false" });
  const description = { uri: `at://${copy}/pub.leaflet.document/a`, cid: fullOrganization.location.cid };
  const key = { labeler: "activity", subject: activityUri(real, "a") };
  await rig.ingest(activity(real, "a", { ...fullActivity, description }, { live: false }));
  await rig.answerLookups();
  await rig.advance(1000);
  assert.deepEqual(rig.history(), []);
  await answer(
    rig,
    () => ({
      value: { pages: [{ blocks: [{ block: { plaintext: `Quagga. ${fullActivity.description.value}` } }] }] },
    }),
  );
  assert.deepEqual([rig.receipts().length, readSubject(rig.db, key).verdict.breakdown.descriptionQuality], [
    1,
    20,
  ]);

  await rig.send(identityMessage(copy, "deleted"));
  assert.equal(readSubject(rig.db, key).verdict.breakdown.descriptionQuality, 0);
  assert.doesNotMatch(
    JSON.stringify([rig.db.all("SELECT facts FROM receipt_inputs"), rig.db.all("SELECT * FROM checks")]),
    /Quagga/,
  );
  assert.equal((await audit(rig.db)).problem, null);
});

Deno.test("a dead site that passes from one organization to another in one group counts again once it answers", async () => {
  using rig = await Rig.open({ URL_CHECK_HARD_FAILURE_ATTEMPTS: "1" });
  const report = async (outcome) => {
    await rig.engine.write((context) => applyUrlResult(context, { url: SITE, outcome, detail: "" }));
    await rig.send();
  };
  const at = (did, website) => profile(did, { ...fullProfile, website });
  await rig.send(newOrg(real), newOrg(copy), at(copy, "https://elsewhere.sample/"));
  await report("hard");
  assert.equal(orgOf(rig, real).verdict.breakdown.websiteResolves, 0);
  await rig.send(at(real, "https://moved.sample/"), at(copy, SITE));
  await report("ok");
  assert.ok(orgOf(rig, copy).verdict.breakdown.websiteResolves > 0);
});

const CITING = {
  ...fullActivity,
  description: { uri: `at://${copy}/pub.leaflet.document/a`, cid: fullOrganization.location.cid },
};
const DOCUMENT = { value: { text: `Quagga lorem ipsum. ${fullActivity.description.value}` } };
const activityOf = (rig, rkey) =>
  readSubject(rig.db, { labeler: "activity", subject: activityUri(real, rkey) });

const ACTIVITIES_ONLY = { LABELERS: "activity", URL_ENRICHMENT_ENABLED: "false" };

async function withCitedText() {
  const rig = await Rig.open(ACTIVITIES_ONLY);
  await rig.send(activity(real, "a", CITING));
  await answer(rig, () => DOCUMENT);
  return rig;
}

Deno.test("an edit that refers to a text which was fetched for another activity is judged with it", async () => {
  using rig = await withCitedText();
  await rig.send(activity(real, "b", { title: "Creek day" }));
  await rig.send(activity(real, "b", CITING));
  await answer(rig, () => DOCUMENT);
  assert.deepEqual(activityOf(rig, "b").verdict, activityOf(rig, "a").verdict);
});

/** All that a stranger can read of the activity. */
function publicWords(rig) {
  const open = rig.receipts().filter((receipt) => isPublicReceipt(rig.db, receipt)).map(({ id }) => id);
  const view = readSubjectView(rig, activityUri(real, "a"), false);
  assert.deepEqual(
    view.history.filter(({ canOpen }) => canOpen).map(({ receiptId }) => receiptId).reverse(),
    open,
  );
  return JSON.stringify([view, open.map((id) => readShownBundle(rig.db, id))]);
}

Deno.test("a fetched description is not public while its author's account is inactive", async () => {
  using rig = await withCitedText();
  const { verdict } = activityOf(rig, "a");
  assert.match(publicWords(rig), /Quagga/);
  await rig.ingest(identityMessage(copy, "takendown"));
  assert.doesNotMatch(publicWords(rig), /Quagga/);
  await rig.send();
  assert.doesNotMatch(publicWords(rig), /Quagga/);
  assert.ok(isPublicReceipt(rig.db, rig.receipts().at(-1)), "the standing label has a public receipt");

  rig.repoOf = (did) => did === copy ? repoWith([]) : { error: "down" };
  await rig.send(identityMessage(copy, "active"));
  assert.match(publicWords(rig), /Quagga/);
  assert.deepEqual([activityOf(rig, "a").verdict, (await audit(rig.db)).problem], [verdict, null]);
});

Deno.test("nor is it quoted by a verdict that the gate keeps standing", async () => {
  using rig = await withCitedText();
  await rig.restart({ ...ACTIVITIES_ONLY, LABELER_EMIT_MODE: "quarantine" });
  await rig.send(identityMessage(copy, "deactivated"));
  assert.doesNotMatch(publicWords(rig), /Quagga/);
  assert.deepEqual([activityOf(rig, "a").verdict.tier, (await audit(rig.db)).problem], ["likely-test", null]);
});
