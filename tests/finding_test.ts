import assert from "node:assert/strict";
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
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const token = "a-token-for-this-test-only";

Deno.test("finding a subject and understanding its label", async (t) => {
  await using world = await World.start({
    LABELERS: "org,activity",
    ADMIN_API_TOKEN: token,
    TRUSTED_PDS_BONUS: "0",
    LABELER_NAME: "River Labels",
    OPERATOR_NAME: "The River Guild",
    OPERATOR_CONTACT: "help@guild.sample",
  });
  const accounts = ["trust", "quiet", "gone", "person", "pinned"];
  const [trust, quiet, gone, person, pinned] = accounts.map((name) => sampleDid(name));
  await world.send(
    ...accounts.map((name) => identityMessage(sampleDid(name), "active", `${name}.pds.sample`)),
    ...[trust, gone].map((did) => newOrg(did)),
    newOrg(pinned, "likely-test"),
    profile(quiet, { ...fullProfile, displayName: "Quiet Meadow Society" }),
    organization(quiet, { ...fullOrganization, visibility: "unlisted" }),
    profile(person, { displayName: "A Private Person" }),
    ...[trust, quiet].map((did) => activity(did, "a", fullActivity)),
  );
  const status = async (path) => (await world.call(path)).status;
  for (const name of accounts) {
    await until(async () => await status(`/subjects/${name}.pds.sample`) === 200, `${name}'s handle`);
  }
  await world.send(identityMessage(gone, "deactivated", "gone.pds.sample"));
  const opening = async (subject) =>
    /class="opening"[^>]*>([^<]*)/.exec(await world.text(`/subjects/${subject}`))[1];

  await t.step("the home page says who runs the labeler and what its labels mean", async () => {
    assert.match(
      await world.text("/"),
      /<h1>River Labels<.*action="\/search".*Run by The River Guild.*mailto:help@guild.sample.*From 70 points/,
    );
  });

  await t.step("a handle works wherever a DID does, and an inactive one is as an unknown one", async () => {
    for (const route of ["subjects", "api/subjects", "badge", "labels"]) {
      const answer = async (name) =>
        (await world.text(`/${route}/${name}`)).replace(/<head>.*<\/head>|<footer.*/g, "");
      assert.equal(await status(`/${route}/@Trust.pds.sample`), 200, route);
      assert.equal(await answer("trust.pds.sample"), await answer(trust), route);
      assert.equal(
        await answer(activityUri("trust.pds.sample", "a")),
        await answer(activityUri(trust, "a")),
        route,
      );
      for (const form of ["", "bsky.app/profile/"]) {
        assert.equal(await status(`/${route}/${form}gone.pds.sample`), 404, route);
        assert.equal(await answer(`${form}gone.pds.sample`), await answer(`${form}nobody.pds.sample`), route);
      }
    }
  });

  await t.step("rows give the handle and website, and search leaves out who is not listed", async () => {
    const [{ handle, website }, ...rest] = await world.recent("q=Alderwick+Trust&tier=high_quality");
    assert.deepEqual([handle, website, rest], ["trust.pds.sample", "alderwick.sample", []]);
    assert.match(await world.text("/search?q=@trust.pds.sample"), /1 organization.*1 activity/);
    for (const query of ["meadow", "gone.pds.sample"]) {
      assert.match(await world.text(`/search?q=${query}`), /Nothing was found/);
    }
  });

  await t.step("an account with only a profile is told what is missing, and is not quoted", async () => {
    assert.match(await opening("person.pds.sample"), /has a profile but no organization record/);
    assert.doesNotMatch(await world.text(`/subjects/${person}`), /Private Person/);
    await world.send(identityMessage(person, "takendown", "person.pds.sample"));
    assert.equal(await status(`/subjects/${person}`), 404);
  });

  await t.step("an organization and its activities link to each other, unless it is unlisted", async () => {
    assert.ok(
      (await world.text(`/subjects/${trust}`)).includes(`href="/subjects/${activityUri(trust, "a")}"`),
    );
    assert.ok(
      (await world.text(`/subjects/${activityUri(trust, "a")}`)).includes(`href="/subjects/${trust}"`),
    );
    assert.doesNotMatch(await world.text(`/subjects/${activityUri(quiet, "a")}`), /Meadow|Published by/);
    assert.match(
      await world.text(`/subjects/${quiet}`),
      /noindex.*href="\/receipts\/\d+\?subject=did.*verify .*\?subject=did/,
    );
    assert.doesNotMatch(await world.text(`/subjects/${trust}`), /noindex/);
  });

  await t.step("the opening sentence gives the reason, and says when the label is pinned", async () => {
    assert.match(
      await opening(trust),
      /^This organization is labelled High Quality because it scores 100 points/,
    );
    assert.match(await opening(pinned), /Likely Test because the name .*Test Org.*; correct the record/);
    const body = { subject: pinned, tier: "standard", reason: "Test is a river" };
    await world.call("/api/admin/overrides", { token, body });
    await until(async () =>
      /Standard because the operator pinned.*Test is a river/.test(await opening(pinned))
    );
    assert.doesNotMatch(await world.text(`/subjects/${pinned}`), /remove the test signals/);
  });

  await t.step("/check starts empty, and its advice is plain and adds up", async () => {
    assert.doesNotMatch(await world.text("/check"), /class="verdict"/);
    const check = async (form, values) =>
      (await world.call(`/api/score?form=${form}`, { body: new URLSearchParams(values).toString() })).body
        .results[0];
    const org = await check("org", {
      displayName: "Alderwick",
      website: "www.alderwick.org",
      foundedDate: "2005",
    });
    const work = await check("activity", { title: "Creek day", weights: "60,40" });
    assert.deepEqual([
      org.breakdown.foundedDateAge,
      org.breakdown.websitePresent,
      work.breakdown.contributorQuality,
    ], [5, 10, 12]);
    assert.doesNotMatch(org.validationNotes.join(), /[a-z][A-Z]|lexicon/);
    for (const { score, advice } of [org, work]) {
      assert.equal(advice.reduce((sum, { points }) => sum + points, score), 100);
    }
  });

  await t.step(
    "/check loads a published record into the fields, or as it is where they cannot hold it",
    async () => {
      await world.send(
        activity(trust, "b", {
          ...fullActivity,
          contributors: [{ contributorIdentity: { identity: trust } }],
        }),
      );
      const cases = {
        "@trust.pds.sample": /name="displayName"[^>]*value="Alderwick River Trust".*<strong>100</s,
        [activityUri(trust, "a")]: /name="weights"[^>]*value="3, 1".*<strong>100</s,
        [activityUri(trust, "b")]: /<textarea name="json".*<strong>90</s,
        "gone.pds.sample": /Nothing has a published label/,
      };
      for (const [subject, expected] of Object.entries(cases)) {
        assert.match(
          await world.text(`/check?subject=${subject}`),
          expected,
        );
      }
    },
  );

  await t.step("while a change is withheld, nothing of the newer record is public", async () => {
    await world.restart({ LABELER_EMIT_MODE: "quarantine" });
    await world.send(
      profile(trust, { displayName: "Test Newer", description: "Newer", website: "https://newer.sample" }),
    );
    assert.ok((await world.call(`/api/subjects/${trust}`, { token })).body.withheld);
    for (const path of [`/subjects/${trust}`, `/api/subjects/${trust}`, `/check?subject=${trust}`]) {
      const text = await world.text(path);
      assert.match(text, /We restore the river/, path);
      assert.doesNotMatch(text, /newer/i, path);
    }
    assert.deepEqual(await world.recent("q=newer"), []);
  });
});
