import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { startFedTap } from "@/tests/network/support/fed_tap.ts";
import { Labeler } from "@/tests/network/support/labeler.ts";
import { Stack } from "@/tests/network/support/stack.ts";
import { launchChromium } from "@/tests/support/browser.ts";
import { brief, subscribe } from "@/tests/support/labels.ts";

const APPEAL = "We survey test wells for the river.";
const REPLY = "Thank you. We have checked your register entry.";

Deno.test("an owner appeals in a browser, and a moderator grants it, on a real PDS", {
  sanitizeOps: false,
  sanitizeResources: false,
}, async (t) => {
  await using stack = await Stack.start();
  await using tap = await startFedTap(stack, "s3cret");
  const told = [];
  await using webhook = serveOnLoopback(async (request) =>
    new Response(`${told.push((await request.json()).text)}`)
  );
  const moderator = await stack.createAccount("heron");
  await using labeler = await Labeler.create(stack, {
    TAP_URL: tap.url,
    TAP_ADMIN_PASSWORD: "s3cret",
    HANDLE_RESOLVER_URL: stack.pdsUrl,
    ADMIN_DIDS: moderator.did,
    NOTIFY_WEBHOOK_URL: webhook.url,
  });
  // The PDS passes a report on only to an endpoint that has a name.
  const site = labeler.url;
  labeler.url = site.replace("127.0.0.1", "localhost");
  await labeler.register();
  await labeler.start();
  const owner = await (await stack.createAccount("river")).becomeOrganization("likely-test");
  await labeler.reaches({ [owner.did]: "likely-test" });
  await labeler.until(async () => (await labeler.json(`/api/subjects/${owner.did}`)).handle === owner.handle);

  await using browser = await launchChromium();
  const newPage = async () => {
    const context = await browser.newContext({ baseURL: site, locale: "en-US" });
    context.setDefaultTimeout(90_000);
    return await context.newPage();
  };
  const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
  const giveOwnPassword = async (page, { password }) => {
    await page.locator("input[name=password]").fill(password);
    assert.equal(new URL(page.url()).origin, stack.pdsUrl);
    await page.locator("button[type=submit]").click();
  };
  const [page, desk] = [await newPage(), await newPage()];

  await t.step("the owner finds the organization by its handle", async () => {
    await page.goto("/");
    await page.getByRole("searchbox").fill(`@${owner.handle}`);
    await page.keyboard.press("Enter");
    await page.waitForURL(/q=/);
    await page.getByRole("link", { name: "Test Org" }).first().click();
    await page.getByRole("heading", { name: "Appeal" }).waitFor();
  });

  await t.step("a sign-in that is denied says so", async () => {
    await press(page, "Sign in with your account");
    await press(page, "Cancel");
    await page.getByText("Sign-in was denied").waitFor();
  });

  await t.step("the owner signs in, and no token is left", async () => {
    await press(page, "Sign in with your account");
    await giveOwnPassword(page, owner);
    await press(page, "Authorize");
    await page.getByText(`Signed in as @${owner.handle}`).waitFor();
    using accounts = new DatabaseSync(stack.folder.file("account.sqlite"), { readOnly: true, timeout: 5000 });
    assert.equal(accounts.prepare("SELECT count(*) AS tokens FROM token").get().tokens, 0);
  });

  await t.step("the appeal is open, private and announced", async () => {
    await page.getByLabel("Why is the label wrong?").fill(APPEAL);
    await press(page, "Send appeal");
    await page.getByText("Your appeal is open").waitFor();
    assert.ok(!(await (await fetch(page.url())).text()).includes(APPEAL));
    await labeler.until(() => told.some((text) => text.includes("1 new appeal")));
  });

  await t.step("a moderator grants it, and the label arrives on the stream", async () => {
    await using subscriber = await subscribe(labeler.url);
    await desk.goto("/admin/appeals");
    await desk.getByLabel("Your handle").fill(moderator.handle);
    await press(desk, "Sign in with your account");
    await giveOwnPassword(desk, moderator);
    await press(desk, "Authorize");
    await desk.getByText(APPEAL).waitFor();
    await desk.getByLabel("Reply to the owner").fill(REPLY);
    await press(desk, "Grant");
    await desk.getByText("There are no open appeals").waitFor();
    await labeler.until(() => brief(subscriber.labels).join() === "-likely-test,high-quality");
    await desk.goto("/admin/log");
    await desk.getByText(`@${moderator.handle} granted appeal 1 on Test Org`).waitFor();
  });

  await t.step("the owner reads the outcome, and is no moderator", async () => {
    await page.reload();
    await page.getByText("Your appeal was granted").waitFor();
    await page.getByText(REPLY).waitFor();
    await page.goto("/admin");
    await page.getByText("who is not a moderator").waitFor();
  });

  await t.step("an appeal through the PDS is listed beside it, once", async () => {
    const send = () =>
      owner.agent.withProxy("atproto_labeler", labeler.account.did).com.atproto.moderation.createReport({
        reasonType: "com.atproto.moderation.defs#reasonAppeal",
        subject: { $type: "com.atproto.admin.defs#repoRef", did: owner.did },
        reason: "Sent from an app",
      });
    await send();
    await assert.rejects(send, { status: 403, error: "AlreadyAppealed" });
    await page.goto("/appeals");
    assert.deepEqual(await page.locator("blockquote").allTextContents(), ["Sent from an app", REPLY, APPEAL]);
  });
});
