import assert from "node:assert/strict";
import * as fc from "fast-check";
import { loadRules } from "@/lib/operations/assembly/assembly.ts";
import {
  createdAt,
  fullActivity,
  fullOrganization,
  fullProfile,
  ORGANIZATION,
  PROFILE,
  sampleDid,
} from "@/tests/support/records.ts";
import { orgLabeler } from "./labeler.ts";

const did = sampleDid(1);

function judge(
  profile,
  organization,
  { pdsHost = null, env = {}, profileCollection = PROFILE, proof = undefined } = {},
) {
  const records = [[ORGANIZATION, organization], [profileCollection, profile]].filter(([, value]) => value)
    .map(([collection, value]) => ({ uri: `at://${did}/${collection}/self`, cid: null, value }));
  return orgLabeler.judge(
    { subject: did, records, pdsHost, proof },
    loadRules(env),
    Date.parse("2026-06-01T00:00Z"),
  );
}

const codes = (findings) => findings.map(({ code, field }) => `${field}:${code}`);

Deno.test("orgLabeler gives a complete organization every point", () => {
  assert.deepEqual(judge(fullProfile, fullOrganization, { pdsHost: "certified.one" }).verdict, {
    tier: "high-quality",
    score: 110,
    breakdown: {
      displayName: 5,
      description: 10,
      organizationType: 5,
      websitePresent: 10,
      websiteResolves: 15,
      websiteMatchesName: 5,
      organizationUrlsPresent: 5,
      organizationUrlsResolve: 5,
      locationValid: 10,
      foundedDateValid: 5,
      foundedDateAge: 5,
      avatar: 10,
      banner: 10,
      trustedPds: 10,
    },
    signals: [],
    notes: [],
  });
});

Deno.test("orgLabeler needs the organization record, and takes a name from the profile only", () => {
  assert.equal(judge(fullProfile, undefined), null);
  const { name, verdict } = judge(undefined, fullOrganization);
  assert.deepEqual([name, verdict.score, verdict.tier], [`${did.slice(8, 20)}…`, 35, "standard"]);
  assert.equal(
    judge(fullProfile, fullOrganization, { profileCollection: "app.certified.profile" }).verdict.score,
    100,
  );
});

Deno.test("orgLabeler takes points and adds notes field by field", () => {
  const url = (url) => ({ url });
  const cases = [
    [{ displayName: " \u200b " }, {}, 90, ["displayName:no-profile-name"]],
    [{ description: "." }, {}, 90, ["description:no-content"]],
    [{ description: "N/A" }, {}, 90, ["description:no-content"]],
    [{ description: "We field-tested drip kits with 40 farms." }, {}, 100, []],
    [{ description: 7 }, {}, 90, ["description:malformed-field"]],
    [{ description: fullActivity.description.value.slice(0, 300) }, {}, 100, ["profile:invalid-record"]],
    [{ website: "http://localhost:3000" }, {}, 70, ["website:not-public-url"]],
    [{ website: "http://192.168.0.4/" }, {}, 70, ["website:not-public-url"]],
    [{ website: "https://user:pw@alderwick.sample" }, {}, 70, ["website:not-public-url"]],
    [{ website: "alderwick.org" }, {}, 85, ["website:not-public-url"]],
    [{ website: "https://elsewhere.sample" }, {}, 95, []],
    [{ avatar: "a.png", banner: { uri: " " } }, {}, 80, ["avatar:malformed-field", "banner:malformed-field"]],
    [{ avatar: { uri: "https://a.sample/a.png", size: 1 } }, {}, 90, ["avatar:malformed-field"]],
    [{ avatar: { uri: "https://a.sample/a.png" } }, {}, 100, ["profile:invalid-record"]],
    [{}, { createdAt: undefined }, 100, ["organization:invalid-record"]],
    [{}, { organizationType: ["Other"] }, 97, []],
    [{}, { organizationType: ["other", "company"] }, 100, []],
    [{}, { organizationType: ["a"] }, 95, ["organizationType:placeholder-text"]],
    [{}, { organizationType: ["test"] }, 100, ["organizationType:placeholder-text"]],
    [{}, { organizationType: "ngo" }, 100, ["organization:invalid-record"]],
    [{}, { organizationType: 4, urls: 5 }, 85, ["organizationType:malformed-field", "urls:malformed-field"]],
    [{ displayName: undefined }, { legalName: fullProfile.displayName }, 100, []],
    [{ description: "Hi there" }, {}, 100, ["description:thin-text"]],
    [{ website: `https://${"㌖".repeat(300)}.org` }, {}, 70, ["website:malformed-field"]],
    ...["logo.png", "http://localhost/a.png", "https://example.com/a.png", "data:image/png;base64,AA"].map((
      uri,
    ) => [{ banner: { ...fullProfile.banner, uri } }, {}, 90, ["banner:malformed-field"]]),
    ...[{ ref: { $link: "undefined" } }, { ref: {} }, { mimeType: "text/html" }, { size: 0 }].map((
      fault,
    ) => [{ avatar: { ...fullProfile.avatar, image: { ...fullProfile.avatar.image, ...fault } } }, {}, 90, [
      "avatar:malformed-field",
    ]]),
    [{}, { urls: [null, 3, url(" "), url("https://a.sample")] }, 100, ["urls:malformed-field"]],
    [{}, { urls: [{ url: "https://a.sample", label: "X" }] }, 100, []],
    [{}, { urls: [{ url: "https://a.sample", label: "test link" }] }, 100, ["urls:placeholder-text"]],
    [{}, { urls: [...Array(4).fill(url("https://a.sample")), url("https://example.com")] }, 100, []],
    [{}, { location: { ...fullOrganization.location, uri: `at://${did}/a.b.c/d` } }, 90, [
      "location:invalid-location",
    ]],
    [{}, { foundedDate: "2026-01-01T00:00:00.000Z" }, 95, []],
    [{}, { foundedDate: "2027-01-01T00:00:00.000Z" }, 90, ["foundedDate:future-date"]],
    [{}, { foundedDate: "2005-03-01T00:00:00+0200" }, 100, []],
    [{}, { foundedDate: "2005-03-01" }, 100, ["organization:invalid-record"]],
    [{}, { foundedDate: "spring 2005" }, 90, ["foundedDate:invalid-date"]],
    [{}, { foundedDate: "2005-02-30" }, 90, ["foundedDate:invalid-date"]],
  ];
  for (const [profile, organization, score, notes] of cases) {
    const { verdict } = judge({ ...fullProfile, ...profile }, { ...fullOrganization, ...organization });
    const actual = [verdict.score, codes(verdict.notes), verdict.signals];
    assert.deepEqual(actual, [score, notes, []], JSON.stringify([profile, organization, actual]));
  }
});

Deno.test("orgLabeler reaches high-quality at 70", () => {
  const seventy = { ...fullProfile, avatar: undefined, banner: undefined, description: undefined };
  assert.equal(judge(seventy, fullOrganization).verdict.tier, "high-quality");
  assert.equal(judge(seventy, { ...fullOrganization, organizationType: ["other"] }).verdict.tier, "standard");
});

Deno.test("orgLabeler lets a signal change the tier but not the points", () => {
  const { verdict } = judge(
    {
      ...fullProfile,
      displayName: "Example Org",
      description: "Lorem ipsum",
      website: "https://www.example.org",
    },
    { ...fullOrganization, urls: [{ url: "https://a.test" }] },
    { pdsHost: "pds1.test.certified.app", env: { TEST_PDS_HOSTS: "*.test.certified.app" } },
  );
  assert.deepEqual([verdict.tier, verdict.score], ["likely-test", 100]);
  assert.deepEqual(codes(verdict.signals), [
    "displayName:placeholder-text",
    "description:filler-text",
    "website:placeholder-domain",
    "urls:placeholder-domain",
    "pds:test-pds",
  ]);
});

Deno.test("orgLabeler is not fooled by a record filled with single letters", () => {
  const hollow = { ...fullProfile, displayName: "X Y", description: ".", website: "https://x.com" };
  assert.equal(judge(hollow, { ...fullOrganization, organizationType: ["a"] }).verdict.tier, "likely-test");
});

Deno.test("orgLabeler notes an empty organization without flagging it", () => {
  const { verdict } = judge(undefined, { createdAt });
  assert.equal(verdict.tier, "standard");
  assert.deepEqual(codes(verdict.notes), ["organization:little-metadata", "displayName:no-profile-name"]);
});

Deno.test("orgLabeler judges records of any shape, and the breakdown adds up", async () => {
  const damaged = (record) =>
    fc.record(
      Object.fromEntries(
        Object.entries(record).map(([key, good]) => [
          key,
          fc.oneof(fc.constant(good), fc.jsonValue(), fc.string({ unit: "binary" }), fc.webUrl()),
        ]),
      ),
      { requiredKeys: [] },
    );
  await fc.assert(
    fc.property(damaged(fullProfile), damaged(fullOrganization), (profile, organization) => {
      const { score, breakdown, signals, notes } = judge(profile, organization).verdict;
      for (const { message } of [...signals, ...notes]) assert.match(message, /^[A-Z][^A-Z:]+(:|$)/);
      assert.equal(Object.values(breakdown).reduce((sum, points) => sum + points), score);
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("orgLabeler knows a placeholder domain without its scheme", () => {
  const { verdict } = judge({ ...fullProfile, website: "example.com" }, {
    ...fullOrganization,
    urls: [{ url: "www.example.org/a" }],
  });
  assert.deepEqual(codes(verdict.signals), ["website:placeholder-domain", "urls:placeholder-domain"]);
});

Deno.test("orgLabeler judges the legal name when there is no display name, and only then", () => {
  const { name, verdict } = judge({ createdAt }, { createdAt, legalName: "Demo Org 4" });
  assert.deepEqual([name, codes(verdict.signals)], ["Demo Org 4", ["legalName:placeholder-text"]]);
  assert.equal(verdict.signals[0].message, 'The legal name is placeholder text: "Demo Org"');
  assert.deepEqual(judge(fullProfile, { ...fullOrganization, legalName: "Demo Org 4" }).verdict.signals, []);
});

Deno.test("orgLabeler flags a profile that repeats one word, however complete", () => {
  const { verdict } = judge({ ...fullProfile, description: "Rivers. ".repeat(30) }, fullOrganization);
  assert.deepEqual(codes(verdict.signals), ["description:heavy-repetition"]);
});

Deno.test("a proved page is never shown as its bare host", () => {
  const shown = (page) =>
    judge({ website: `https://${page}` }, {}, { proof: { method: "rel-me", site: page.toLowerCase() } })
      .website;
  assert.equal(shown("pages.org/River"), "pages.org/River");
  assert.equal(shown("pages.org?user=7"), "pages.org?user=7");
  assert.match(shown(`pages.org/${"a".repeat(500)}`), /^pages\.org\/a{1,80}…$/);
});

Deno.test("a location that could never be looked up earns nothing", () => {
  for (const authority of ["nonsense", "did:plc:"]) {
    const location = { ...fullOrganization.location, uri: `at://${authority}/app.certified.location/x` };
    assert.equal(judge(fullProfile, { location }).verdict.breakdown.locationValid, 0, authority);
  }
});
