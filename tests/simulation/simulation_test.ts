/**
 * Random sequences against the real engine. A failure shrinks to a short one, which belongs in regression_test.ts.
 * SIMULATION_RUNS sets the number of sequences, and SIMULATION_SEED draws other ones.
 */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { play, sequences } from "./sequence.ts";
import { STEPS } from "./steps.ts";

const USUAL_RUNS = 60;
const runs = Number(Deno.env.get("SIMULATION_RUNS") ?? USUAL_RUNS);
const seed = Number(Deno.env.get("SIMULATION_SEED") ?? 1);
assert.ok(Number.isInteger(runs) && runs >= USUAL_RUNS, `SIMULATION_RUNS must be at least ${USUAL_RUNS}`);
assert.ok(Number.isInteger(seed), "SIMULATION_SEED must be a whole number");

/** One with a crowd costs as much as ten without. */
const crowdRuns = Math.max(2, Math.round(runs / 100));

/** So few might not trip the guard by chance. */
const MISTYPED = { source: "tap", hasCrowd: true, steps: [{ do: "mistype" }] };

async function simulate(options, numRuns, examples = []) {
  const reached = {};
  const seen = (what) => void (reached[what] = (reached[what] ?? 0) + 1);
  await fc.assert(fc.property(sequences(options), (sequence) => play(sequence, seen)), {
    seed,
    numRuns,
    examples,
  });
  if (runs > USUAL_RUNS) console.log(`${numRuns} sequences reached`, reached);
  return reached;
}

Deno.test("labels, privacy and receipts follow the truth through any sequence of steps", async () => {
  const reached = await simulate({ hasCrowd: false }, runs - crowdRuns);
  const steps = Object.keys(STEPS).map((name) => `step: ${name}`);
  const states = ["labelled", "pinned", "held: emit-mode", "held: rejected", "words erased"];
  assert.deepEqual([...steps, ...states].filter((what) => !reached[what]), [], "never reached");
});

Deno.test("a wave of changes among many accounts is held, and comes right once it is released", async () => {
  const reached = await simulate({ hasCrowd: true }, crowdRuns + 1, [[MISTYPED]]);
  assert.ok(reached["held: mass-change"], "the guard never tripped");
});
