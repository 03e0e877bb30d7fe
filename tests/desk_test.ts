import assert from "node:assert/strict";
import { startDemo } from "@/demo/demo.ts";
import { MODERATOR } from "@/demo/sign_in.tsx";
import { fullOrganization, organization, profile, sampleDid } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";

/** As much of a browser as the forms need. */
function visitorOf({ url }) {
  const cookies = new Map();
  const visitor = {
    async visit(path, form?) {
      const response = await fetch(new URL(path, url), {
        method: form ? "POST" : "GET",
        redirect: "manual",
        headers: { cookie: [...cookies].map((pair) => pair.join("=")).join("; ") },
        body: form && new URLSearchParams({ csrf: visitor.csrf, ...form }),
      });
      for (const line of response.headers.getSetCookie()) cookies.set(...line.split(";")[0].split("="));
      const html = await response.text();
      visitor.csrf = /name="csrf" value="([^"]+)"/.exec(html)?.[1] ?? visitor.csrf;
      const { status, headers } = response;
      const text = html.replace(/<[^>]+>/g, "");
      return headers.has("location")
        ? await visitor.visit(headers.get("location"))
        : { status, headers, html, text };
    },
    /** Returns the address that the account's server would send the browser back to. */
    async begin(account, choice = "allow") {
      const { headers } = await visitor.visit("/sign-in", { account });
      return `/sign-in/callback?choice=${choice}&state=${headers.get("refresh").split("/").at(-1)}`;
    },
    signIn: async (account, choice?) => await visitor.visit(await visitor.begin(account, choice)),
  };
  return visitor;
}

Deno.test("the demo's visitors sign in, appeal and answer", async (t) => {
  await using demo = await startDemo("0", { LABELERS: "org", LABELER_RULE_BUDGETS: "likely-test:0" });
  const { did, handle } = demo.network.appellant;
  const api = async (path) =>
    await (await fetch(demo.url + path, { headers: { "x-admin-token": demo.adminToken } })).json();
  await until(async () => (await api(`/api/subjects/${did}`)).handle);
  const [owner, stranger, moderator] = [1, 2, 3].map(() => visitorOf(demo));

  await t.step("a sign-in that fails says why, and signs nobody in", async () => {
    assert.match((await stranger.signIn(handle, "deny")).text, /Sign-in was denied/);
    assert.match((await stranger.signIn(handle, "other")).text, /with another account than @/);
    const ownersWayBack = await owner.begin(handle);
    assert.match(
      (await visitorOf(demo).visit(ownersWayBack)).text,
      /expired, or was begun in another browser/,
    );
    await stranger.begin(handle);
    assert.match((await stranger.visit(ownersWayBack)).text, /expired, or was begun in another browser/);
    assert.match((await stranger.visit("/sign-in", { account: "me@mail.example" })).text, /is not a handle/);
    assert.doesNotMatch((await stranger.visit("/appeals")).text, /Signed in as/);
  });

  await t.step("only the owner reads an appeal or sends one", async () => {
    assert.match((await owner.signIn(`@${handle}`)).text, /Your appeal is open.*short for Devon/);
    await stranger.signIn(sampleDid("stranger"));
    for (const path of ["/appeals", `/subjects/${did}`, "/admin/appeals", "/api/admin/reports"]) {
      assert.doesNotMatch((await stranger.visit(path)).html, /short for Devon|For moderators/, path);
    }
    assert.equal((await stranger.visit("/appeals", { subject: did, text: "Mine" })).status, 403);
    assert.equal((await stranger.visit("/admin", { action: "grant", id: 1 })).status, 403);
    assert.equal(
      (await owner.visit("/appeals", { csrf: stranger.csrf, subject: did, text: "Forged" })).status,
      403,
    );
    assert.match(
      (await owner.visit("/appeals", { subject: did, text: "Once more" })).text,
      /still open.*Once more/,
    );
  });

  await t.step("the owner gets the reply, and not the moderator's note or name", async () => {
    await moderator.signIn(MODERATOR.did);
    const refused = await moderator.visit("/admin", {
      action: "grant",
      id: 1,
      reply: "Kept",
      expires: "soon",
    });
    assert.match(refused.text, /neither a date.*Kept/);
    await moderator.visit("/admin", {
      action: "decline",
      id: 1,
      reply: "<b>Rename</b> it",
      resolution: "Doubtful",
    });
    const { html } = await owner.visit(`/subjects/${did}`);
    assert.match(html, /Your appeal was declined.*&lt;b>Rename/);
    assert.doesNotMatch(html, /Doubtful|moderator\.example/);
    assert.match(
      (await moderator.visit("/admin/log")).text,
      /@moderator\.example declined appeal 1 on Brannoch/,
    );
  });

  await t.step("a held change shows both verdicts, and All releases only what it counted", async () => {
    const [{ did: held, tier }] = (await api("/api/recent?tier=high-quality")).activities;
    const hold = async (dids) => {
      demo.network.tap.send(
        ...dids.flatMap((
          did,
        ) => [profile(did, { displayName: "Test Org 127" }), organization(did, fullOrganization)]),
      );
      await until(async () => {
        const { quarantined } = await api("/api/admin/quarantine?limit=500");
        return dids.every((did) => quarantined.some(({ subject }) => subject === did));
      });
    };
    await hold([held, ...Array.from({ length: 30 }, (_, n) => sampleDid(`shown ${n}`))]);
    assert.equal(tier, "high-quality");
    assert.match(
      (await moderator.visit(`/subjects/${held}`)).text,
      /Published.*High Quality.*Proposed.*Likely Test.*Signal.*Release/,
    );

    const { html, text } = await moderator.visit("/admin/quarantine");
    const [all, count] = /name="all" value="(\d+)"\/> All (\d+)/.exec(html).slice(1);
    assert.match(text, /Page 1 of 2/);
    const late = Array.from({ length: 10 }, (_, n) => sampleDid(`late ${n}`));
    await hold(late);
    const after = await moderator.visit("/admin", {
      action: "release",
      all,
      back: "/admin/quarantine?page=2",
    });
    assert.match(after.text, new RegExp(`Released ${count} changes`));
    const left = (await api("/api/admin/quarantine")).quarantined.map(({ subject }) => subject);
    assert.ok(late.every((did) => left.includes(did)) && !left.includes(held));
  });

  await t.step("no field's value gives a server error", async () => {
    const actions =
      "pin lift mark unmark release reject grant decline resolve mute unmute test-webhook constructor".split(
        " ",
      );
    const fields =
      "subject account accounts id all tier kind state ruleId labeler reason expires actor back page done"
        .split(" ");
    for (
      const value of [
        "",
        "\0\ud800",
        "1e999",
        "9".repeat(400),
        "__proto__",
        `at://${did}/\0`,
        "did:a:b",
        "//[",
      ]
    ) {
      const form = Object.fromEntries(fields.map((name) => [name, value]));
      const answers = await Promise.all([
        ...actions.map((action) => moderator.visit("/admin", { ...form, action })),
        ...["appeals", "quarantine", "pins", "tests", "log"].map((page) =>
          moderator.visit(`/admin/${page}?${new URLSearchParams(form)}`)
        ),
        owner.visit("/appeals", { ...form, text: value }),
        stranger.visit("/sign-in", form),
      ]);
      assert.deepEqual(answers.map(({ status }) => status).filter((status) => status >= 500), [], value);
    }
  });
});
