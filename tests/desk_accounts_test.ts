import assert from "node:assert/strict";
import { submitRequest } from "@/lib/engine/commands/requests.ts";
import { APPEAL } from "@/lib/store/decisions/reports.ts";
import { openForWriting } from "@/lib/store/open.ts";
import {
  activity,
  activityUri,
  fullActivity,
  identityMessage,
  newOrg,
  sampleDid,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const token = "a token for the moderators";
const [ann, ben, cat] = [1, 2, 3].map(sampleDid);

Deno.test("the desk, on accounts that have no record, several, or are away", async (t) => {
  await using world = await World.start({ ADMIN_API_TOKEN: token, LABELERS: "org,activity" });
  const api = (path, options?) => world.call(`/api/admin/${path}`, { token, ...options });
  const signedIn = await fetch(`${world.url}/admin/sign-in`, {
    method: "POST",
    body: new URLSearchParams({ token }),
    redirect: "manual",
  });
  await signedIn.body?.cancel();
  const page = (path) =>
    world.text(path, { headers: { cookie: signedIn.headers.get("set-cookie").split(";")[0] } });
  world.handles.set(ann, "ann.sample").set(ben, "ben.sample").set(cat, "cat.sample");
  await world.send(newOrg(ann), activity(ann, "a", fullActivity));
  await until(async () => (await world.json(`/api/subjects/${ann}`)).handle);

  await t.step("one that was marked by its handle is shown, found and unmarked by it", async () => {
    await api("test-marks", { body: { accounts: ["@ben.sample"] } });
    assert.match(await page("/admin/tests"), /@ben\.sample/);
    assert.doesNotMatch(await page("/admin/tests?account=ben.sample"), /not filtered/);
    assert.equal((await api("log?subject=ben.sample")).body.total, 1);
    assert.equal((await api("test-marks?account=ben.sample", { method: "DELETE" })).body.unmarked, 1);
  });

  await t.step("a reporter with no record is muted and unmuted by its handle", async () => {
    assert.deepEqual((await api("mutes", { body: { account: "cat.sample" } })).body, {
      did: cat,
      muted: true,
    });
    assert.match(await page("/admin/appeals?state=muted"), /@cat\.sample/);
    assert.equal((await api("mutes?account=cat.sample", { method: "DELETE" })).body.muted, false);
  });

  await t.step("a filter by account finds what concerns its records", async () => {
    const subject = activityUri(ann, "a");
    {
      using db = openForWriting(world.env.DB_PATH);
      submitRequest(db, {
        type: "report",
        reportedBy: ann,
        subject,
        reasonType: APPEAL,
        reason: `Why?${"\n".repeat(900)}Bye`,
      });
    }
    await until(async () => (await api("reports")).body.total === 1);
    await api("overrides", { body: { subject, tier: "draft", reason: "Unfinished" } });
    const totals = (about) =>
      Promise.all(["reports", "log"].map(async (list) => (await api(`${list}?subject=${about}`)).body.total));
    assert.deepEqual(await totals("ann.sample"), [1, 1]);
    assert.deepEqual(await totals(activityUri(ann, "other")), [0, 0]);
  });

  await t.step("the command line says when a tier is pinned or marked", async () => {
    await api("test-marks", { body: { accounts: [ann], reason: "Ours" } });
    assert.match(
      (await world.cli(["appeals", "show", "1"])).output,
      /Pinned +to draft: Unfinished\nTest mark +Ours/,
    );
  });

  await t.step("a moderator is told when the public cannot see the page", async () => {
    assert.doesNotMatch(await page(`/subjects/${ann}`), /Only moderators see this page/);
    assert.match(await page(`/subjects/${ann}`), /src="\/badge/);
    await world.send(identityMessage(ann, "deactivated"));
    assert.doesNotMatch(await page(`/subjects/${ann}`), /src="\/badge/);
    assert.match(await page(`/subjects/${ann}`), /Only moderators see this page: the account is deactivated/);
  });

  await t.step("Grant is offered only where it can work", async () => {
    assert.match(await page("/admin/appeals"), /Why\?\n\nBye.*value="grant"/s);
    await world.restart({ LABELERS: "org" });
    const html = await page("/admin/appeals");
    assert.match(html, /activity labeler is not in LABELERS/);
    assert.doesNotMatch(html, /value="grant"/);
  });
});
