import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { startDemo } from "@/demo/demo.ts";
import { launchChromium } from "@/tests/support/browser.ts";
import { brief, subscribe } from "@/tests/support/labels.ts";
import { fullOrganization, fullProfile, organization, profile, sampleDid } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";

const MARKUP = '"><img src=x onerror=alert(1)></div><script>alert(2)</script>';

Deno.test("the dashboard in Chromium", { sanitizeOps: false, sanitizeResources: false }, async (t) => {
  await using demo = await startDemo("0");
  await using browser = await launchChromium();
  const get = async (path) => await (await fetch(demo.url + path)).json();
  const publish = async (seed, displayName) => {
    const did = sampleDid(seed);
    demo.network.tap.send(
      profile(did, { ...fullProfile, website: undefined, displayName }),
      organization(did, { ...fullOrganization, urls: [] }),
    );
    await until(async () => (await get(`/api/recent?q=${did}`)).total === 1);
    return did;
  };
  const complaints = [];
  async function open(path, options = {}) {
    const page = await (await browser.newContext({ baseURL: demo.url, ...options })).newPage();
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message)).on(
      "dialog",
      () => complaints.push("a dialog opened"),
    );
    page.on("request", (request) => request.url().startsWith(demo.url) || complaints.push(request.url()));
    await visit(page, path, options);
    return Object.assign(page, { [Symbol.asyncDispose]: () => page.context().close() });
  }
  async function visit(page, path, { javaScriptEnabled = true } = {}) {
    await page.goto(path);
    if (javaScriptEnabled) {
      await until(async () => await page.locator("[data-island]:not([data-hydrated])").count() === 0);
    }
  }
  const names = (page) => page.locator(".rows .name").allTextContents();
  const signIn = async (page) => {
    await page.getByLabel("Admin token").fill(demo.adminToken);
    await page.keyboard.press("Enter");
    await page.waitForURL(({ pathname }) => pathname === "/admin");
  };
  await until(async () =>
    (await get("/api/stats")).stats.total > 200 && (await get("/health")).dueSubjects < 10
  );

  await t.step("the overview updates live, and markup in a name stays text", async () => {
    await using page = await open("/");
    const did = await publish("markup", MARKUP);
    await page.getByText(MARKUP).first().waitFor();
    for (const path of ["/feed?q=onerror", `/subjects/${did}`]) {
      await visit(page, path);
      await page.getByText(MARKUP).first().waitFor();
      assert.equal(await page.locator("img[src=x]").count(), 0);
    }
  });

  await t.step("search and filters combine, and live in the URL", async () => {
    await using page = await open("/feed");
    await page.getByRole("searchbox").fill("RIOCLARO");
    await until(async () => (await names(page)).every((name) => name.includes("Ríoclaro")));
    await page.getByRole("searchbox").fill("brannoch");
    await page.getByLabel("Tier").selectOption("likely-test");
    await page.waitForURL(/q=brannoch&labeler=org&tier=likely-test/);
    await page.reload();
    assert.ok((await names(page)).includes("Brannoch Trust (Dev)"));
    assert.deepEqual([...new Set(await page.locator(".rows .badge").allTextContents())], ["⚠ Likely Test"]);
    assert.equal(await page.getByLabel("Tier").inputValue(), "likely-test");
  });

  await t.step("a new row keeps the loaded pages, the open row and the reader's place", async () => {
    await using page = await open("/feed");
    await page.getByText("Load more").click();
    await until(async () => (await names(page)).length > 30);
    const row = (await page.locator(".rows > li").nth(25).elementHandle()).asElement();
    await (await row.$("summary")).click();
    const [before, top] = [await names(page), (await row.boundingBox()).y];
    await publish("arrival", "Newcomer Hedgerow Society");
    await until(async () => (await names(page)).includes("Newcomer Hedgerow Society"));
    assert.deepEqual((await names(page)).slice(-before.length), before);
    assert.ok(Math.abs((await row.boundingBox()).y - top) < 2 && await row.$("details[open]"));
  });

  await t.step("the checker scores as one types, and pages work without JavaScript", async () => {
    await using live = await open("/check");
    assert.equal(await live.locator(".verdict").count(), 0);
    await live.getByLabel("Display name").fill("test123");
    await live.getByText("is placeholder text").waitFor();
    await live.getByLabel("Display name").fill("Alderwick River Trust");
    await live.getByLabel("Website").fill("https://alderwick.org");
    await until(async () => await live.locator(".verdict strong").textContent() === "35");

    await using plain = await open("/check?mode=activity", { javaScriptEnabled: false });
    await plain.getByLabel("Title").fill("Creek day");
    await plain.getByRole("button", { name: "Check" }).click();
    await plain.locator(".verdict").getByText("Draft").waitFor();
    await plain.goto("/feed");
    await plain.getByRole("searchbox").fill("светлолесье");
    await plain.keyboard.press("Enter");
    await plain.waitForURL(/q=/);
    assert.equal((await names(plain)).length, 3);
  });

  await t.step(
    "on a phone, a handle leads from the home page to its label, its activities and the checker",
    async () => {
      const { did } = demo.network.appellant;
      const { handle } = await until(async () => {
        const view = await get(`/api/subjects/${did}`);
        return view.handle && view;
      });
      await using page = await open("/", { viewport: { width: 360, height: 640 } });
      await page.getByRole("searchbox").fill(`@${handle}`);
      await page.keyboard.press("Enter");
      await page.getByRole("link", { name: "Brannoch Trust (Dev)" }).click();
      await page.getByText(/^This organization is labelled Likely Test because the name/).waitFor();
      await page.locator(".scale").getByText("High Quality from 70").waitFor();
      assert.equal(await page.locator(".judged").first().textContent(), "Brannoch Trust (Dev)");
      await page.locator(".rows .name").first().click();
      await page.locator(".publisher").getByRole("link").click();
      await page.getByRole("link", { name: "Try changes first" }).click();

      await page.locator("[data-hydrated]").waitFor();
      const glance = page.locator(".glance");
      await glance.getByText("Likely Test").waitFor();
      const { y, height } = await glance.boundingBox();
      assert.ok(y >= 0 && y + height <= 640);
      await page.getByLabel("Display name").fill("Brannoch Trust");
      await glance.getByText("Standard").waitFor();
    },
  );

  await t.step("the keyboard alone leads from the feed to a subject", async () => {
    await using page = await open("/feed?q=(dev)");
    for (let presses = 0; !await page.locator("summary:focus").count(); presses++) {
      assert.ok(presses < 20);
      await page.keyboard.press("Tab");
    }
    for (const key of ["Enter", "Tab", "Enter"]) await page.keyboard.press(key);
    await page.getByRole("heading", { name: "Brannoch Trust (Dev)" }).waitFor();
  });

  await t.step("an override goes from sign-in to the stream, and needs the form's token", async () => {
    const { did } = demo.network.appellant;
    await using subscriber = await subscribe(demo.url);
    await using page = await open("/admin");
    await signIn(page);
    const [{ httpOnly, sameSite, name, value }] = await page.context().cookies();
    assert.deepEqual([httpOnly, sameSite], [true, "Strict"]);
    for (const [path, status] of [["/admin", 403], ["/api/admin/overrides", 401]]) {
      const forged = await fetch(demo.url + path, {
        method: "POST",
        headers: { cookie: `${name}=${value}` },
        body: `action=lift&subject=${did}`,
      });
      assert.equal(forged.status, status);
    }
    await visit(page, `/subjects/${did}`);
    await page.getByText("Pin a tier").click();
    const form = page.locator("form", { has: page.getByRole("button", { name: "Pin tier" }) });
    await form.getByLabel("Tier").selectOption("standard");
    await form.getByLabel("Reason (public)").fill("Dev is short for Devon");
    await page.getByRole("button", { name: "Pin tier" }).click();
    await page.getByText(/labelled Standard because the operator pinned .*Dev is short for Devon/).waitFor();
    await until(() =>
      brief(subscriber.labels.filter(({ uri }) => uri === did)).join() === "-likely-test,standard"
    );

    await visit(page, "/admin/operations");
    await page.getByLabel("TEST_PDS_HOSTS").fill("*.example");
    await page.getByRole("button", { name: "Preview" }).click();
    await page.getByText("high-quality → likely-test").first().waitFor();
  });

  await t.step("every page passes axe in both themes, fits a phone, and loads little script", async () => {
    const long = await publish("long", `جمعية ${"النسيمية".repeat(30)} ${"Wide".repeat(60)}`);
    const [cluster] = (await get("/api/clusters")).clusters;
    const paths = [
      "/",
      "/feed",
      "/search?q=wide",
      "/search?q=nothing+like+it",
      `/check?subject=${long}`,
      `/subjects/${long}`,
      "/check",
      "/docs",
      "/clusters",
      `/clusters/${cluster.id}`,
      "/admin/sign-in",
      "/admin",
      ...["appeals", "quarantine", "pins", "tests", "log", "operations"].map((name) => `/admin/${name}`),
      "/sign-in",
    ];
    for (const [colorScheme, width] of [["light", 1200], ["dark", 360]]) {
      await using page = await open("/admin", { colorScheme, viewport: { width, height: 800 } });
      await signIn(page);
      for (const path of paths) {
        await visit(page, path);
        await page.evaluate(() => document.querySelector("details")?.setAttribute("open", ""));
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate("axe.run({ preload: false })");
        const serious = violations.filter(({ impact }) => /serious|critical/.test(impact));
        assert.deepEqual(
          serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          [],
          `${path} ${colorScheme}`,
        );
        assert.ok(
          await page.evaluate("document.documentElement.scrollWidth") <= width,
          `${path} is wider than ${width}`,
        );
        const scripts = await page.evaluate(() =>
          performance.getEntriesByType("resource").map(({ name }) => name).filter((name) =>
            name.endsWith(".js")
          )
        );
        const sizes = await Promise.all(
          scripts.map(async (url) => gzipSync(await (await fetch(url)).bytes()).length),
        );
        assert.ok(sizes.length > 0 && sizes.reduce((sum, size) => sum + size) < 60_000);
      }
    }
  });

  assert.deepEqual(complaints, []);
});
