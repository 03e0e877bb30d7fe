import assert from "node:assert/strict";
import { DEFAULT_CLAIM_CONFIG as config } from "@/lib/drift/claims/config.ts";
import { manifestProblem, promote, quarantine } from "./manifest.ts";
import { testStability } from "./stability.ts";
import { readSettings } from "@/lib/config/load.ts";
import { stabilityThresholdsOf } from "@/lib/drift/settings/configs.ts";
import { DRIFT_SETTINGS } from "@/lib/drift/settings/table.ts";

const thresholds = (env = {}) => stabilityThresholdsOf(readSettings(DRIFT_SETTINGS, env));

const a = "The Alder dam collapsed overnight and flooded the valley";
const reportWith = (b) => testStability({ texts: [], pairs: [{ a, b, label: 1 }] }, config, thresholds());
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

Deno.test("groups are checked for collisions and churn, against the STABILITY_ settings", () => {
  const groups = [
    ["The Alder dam collapsed overnight", "Otters returned to the weir"],
    ["Alder dam collapses overnight"],
  ];
  const failed = (env) =>
    testStability(
      { texts: groups.flat(), pairs: [], groups },
      config,
      thresholds({ STABILITY_DRIFT_SMALL_EDIT_MAX: "1", ...env }),
    )
      .checks.filter(({ ok }) => !ok).map(({ name, value }) => [name, value]);
  assert.deepEqual(failed({}), [["collision_rate", 0.5], ["churn_rate", 0.5]]);
  assert.deepEqual(failed({ STABILITY_COLLISION_RATE_MAX: "0.5", STABILITY_CHURN_RATE_MAX: "0.5" }), []);
});
