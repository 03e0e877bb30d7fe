import assert from "node:assert/strict";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "@/tests/support/process.ts";
import { playStory, Stage } from "./story.ts";
import { measureSurface } from "./surface.ts";

Deno.test("every released route, key, label, metric, command, flag, task and setting is still there", async () => {
  const released = globSync("tests/fixtures/*.surface.txt", { cwd: ROOT })
    .flatMap((path) => readFileSync(join(ROOT, path), "utf8").trim().split(/\r?\n/));
  assert.ok(released.length > 0, "a release has been recorded");

  await using stage = new Stage();
  await playStory(stage);
  const today = new Set(await measureSurface(stage));
  const gone = released.filter((fact) => !today.has(fact));
  assert.ok(gone.length === 0, `Released, but no longer true:\n${gone.join("\n")}`);
});
