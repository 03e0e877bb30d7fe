import assert from "node:assert/strict";
import { DEFAULT_CLAIM_CONFIG as config } from "@/lib/drift/claims/config.ts";
import { manifestProblem, promote, quarantine } from "./manifest.ts";
import { testStability } from "./stability.ts";

const a = "The Alder dam collapsed overnight and flooded the valley";
const reportWith = (b) => testStability({ texts: [], pairs: [{ a, b, label: 1 }] }, config);
const options = { now: 0, reportPath: "report.json", gitCommit: null };
const passing = reportWith("Valley flooded after Alder dam collapses");
const failing = reportWith("A reservoir wall gave way in the dark");

Deno.test("a promoted manifest covers only its own configuration", () => {
  const quarantined = quarantine(passing, options);
  const promoted = JSON.parse(JSON.stringify(promote(quarantined, 1)));
  assert.equal(manifestProblem(promoted, { ...config, maxClusters: 9 }), null);
  assert.match(manifestProblem(promoted, { ...config, minAlphaTokens: 4 }), /settings differ/);
  assert.match(manifestProblem({ ...promoted, config_hash: "0" }, config), /edited/);
  assert.match(manifestProblem(promote({ ...quarantined, fp_version: 0 }, 1), config), /version 0/);
  assert.match(manifestProblem(quarantined, config), /not a promoted/);
  assert.throws(() => promote(promoted, 2), /not a quarantine/);
});

Deno.test("a failed test is never promoted, even when forced or marked ok", () => {
  assert.throws(() => quarantine(failing, options), /failed \(precision, f1\)/);
  const forced = quarantine(failing, { ...options, force: true });
  assert.throws(() => promote(forced, 1), /cannot be promoted/);
  assert.throws(() => promote({ ...forced, ok: true }, 1), /cannot be promoted/);
});

Deno.test("testStability refuses a sample with no claims", () => {
  assert.throws(() => testStability({ texts: ["hi"], pairs: [] }, config), /nothing can be tested/);
});
