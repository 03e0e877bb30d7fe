import assert from "node:assert/strict";
import { appendFileSync, cpSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runCli, spawn, tempFolder } from "@/tests/support/process.ts";
import { newOrg, PUBLIC_KEY, recordMessage, sampleDid } from "@/tests/support/records.ts";
import { World } from "@/tests/support/world.ts";
import { RECIPE } from "./recipe/labeler.ts";

const SOURCE = "deno.json deno.lock main.ts _build cli components docs islands lib routes static workers"
  .split(
    " ",
  );

/** A service that runs from a copy of the source, with one more folder and one more line. */
class ExtendedWorld extends World {
  source = tempFolder();

  constructor(env) {
    super(env);
    for (const name of SOURCE) cpSync(join(ROOT, name), this.source.file(name), { recursive: true });
    cpSync(join(ROOT, "tests/extension/recipe"), this.source.file("lib/labelers/recipe"), {
      recursive: true,
    });
    appendFileSync(
      this.source.file("lib/labelers/installed.ts"),
      'export { recipeLabeler } from "@/lib/labelers/recipe/labeler.ts";\n',
    );
  }

  spawn(env = {}) {
    return spawn("main.ts", { root: this.source.path, env: { ...this.env, ...env }, cwd: this.folder.path });
  }

  cli(args, { env = {}, input = undefined } = {}) {
    return runCli(args, {
      root: this.source.path,
      env: { ...this.env, ...env },
      cwd: this.folder.path,
      input,
    });
  }

  async [Symbol.asyncDispose]() {
    await super[Symbol.asyncDispose]();
    this.source[Symbol.dispose]();
  }
}

const did = sampleDid(1);
const recipe = (rkey, value) => recordMessage(did, RECIPE, value, { rkey });
const [soup, stew] = ["soup", "stew"].map((rkey) => `at://${did}/${RECIPE}/${rkey}`);
const SOUP = { dish: "Nettle soup", steps: ["Pick the tips", "Simmer with potato"] };

Deno.test("a new record labeler is one folder and one line", async (t) => {
  await using world = new ExtendedWorld({ LABELERS: "org,recipe", ADMIN_API_TOKEN: "t" });
  await world.start();

  await t.step("its records are labelled and listed, beside the others", async () => {
    await world.send(newOrg(did), recipe("soup", SOUP), recipe("stew", { dish: "Barley stew" }));
    await world.reach({ [did]: "high-quality", [soup]: "cookable", [stew]: "sketch" });
    const listed = await world.recent("labeler=recipe&tier=cookable");
    assert.deepEqual(listed.map(({ title, score }) => [title, score]), [["Nettle soup", 100]]);
    assert.deepEqual((await world.json("/api/stats?labeler=recipe")).stats.byTier, {
      cookable: 1,
      sketch: 1,
    });
  });

  await t.step("it has its pages", async () => {
    assert.match(await world.text("/?labeler=recipe"), /Cookable/);
    assert.match(await world.text("/feed?labeler=recipe"), /Nettle soup/);
    assert.match(await world.text(`/subjects/${stew}`), /Barley stew.*Write out the steps/s);
    assert.match(await world.text(`/badge/${soup}`), /<svg.*Cookable/s);
    assert.match(await world.text("/docs"), /Recipes.*It has 2 steps or more/s);
    assert.match(await world.text("/check?mode=recipe"), /<label[^>]*>(<[^>]+>)*Name of the dish/);
    const check = async (steps) => {
      const body = new URLSearchParams({ dish: "Toast", steps });
      const page = await world.text("/check?mode=recipe", { method: "POST", body });
      // The island's props name every tier.
      return page.replace(/data-props="[^"]*"/g, "").match(/Cookable|Sketch/)?.[0];
    };
    assert.deepEqual([await check("Slice"), await check("Slice\nGrill")], ["Sketch", "Cookable"]);
  });

  await t.step("score reads its records and its setting", async () => {
    const input = JSON.stringify({ $type: RECIPE, ...SOUP });
    const score = (RECIPE_MIN_STEPS) =>
      world.cli(["score", "-", "--json"], { input, env: { RECIPE_MIN_STEPS } });
    assert.equal(JSON.parse((await score("2")).stdout).tier, "cookable");
    assert.equal(JSON.parse((await score("3")).stdout).tier, "sketch");
    assert.match((await score("many")).stderr, /^RECIPE_MIN_STEPS must be/);
  });

  await t.step("a changed setting is judged again, and its own emit mode holds the change back", async () => {
    await world.restart({ RECIPE_MIN_STEPS: "3", RECIPE_EMIT_MODE: "quarantine" });
    await world.settled();
    assert.match(await world.text("/docs"), /It has 3 steps or more/);
    await world.send(newOrg(did, "standard"));
    await world.reach({ [did]: "standard", [soup]: "cookable", [stew]: "sketch" });
    await world.call("/api/admin/quarantine", { token: "t", body: { action: "release", all: true } });
    await world.reach({ [did]: "standard", [soup]: "sketch", [stew]: "sketch" });
  });

  await t.step("its receipts hold the setting, and verify and audit replay them", async () => {
    const { receiptId } = await world.json(`/api/subjects/${soup}`);
    const path = `/api/receipts/${receiptId}`;
    assert.equal((await world.json(path)).config.RECIPE_MIN_STEPS, 3);
    const verified = await world.cli(["verify", world.url + path, "--key", PUBLIC_KEY, "--json"]);
    assert.equal(JSON.parse(verified.stdout).replay, "replayed");
    const { ok, replayed } = JSON.parse((await world.cli(["audit", "--json"])).stdout);
    assert.deepEqual([ok, replayed], [true, (await world.json("/api/ledger/head")).id]);
  });
});
