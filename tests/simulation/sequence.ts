/** Draws sequences of steps, and plays one. */
import * as fc from "fast-check";
import { checkAudit } from "./checks.ts";
import { CROWD_STEPS, openTheGate, STEPS } from "./steps.ts";
import { World } from "./world.ts";

const ALL_STEPS = { ...STEPS, ...CROWD_STEPS };
const PLAIN = { noNullPrototype: true };

/** A fault needs a few kinds of step to meet, which is likelier in a sequence that leaves other kinds out. */
const THEMES = [
  Object.keys(STEPS),
  ["edit", "remove", "resync", "deliver", "ask", "answer", "judge", "settle", "reset", "outage"],
  [
    "status",
    "staleStatus",
    "edit",
    "move",
    "rename",
    "wipeTap",
    "deliver",
    "ask",
    "answer",
    "outage",
    "recover",
    "settle",
  ],
  ["reviewEdit", "review", "pin", "lift", "configure", "backUp", "restore", "reset", "wait", "remove"],
  [
    "backUp",
    "restore",
    "edit",
    "remove",
    "status",
    "staleStatus",
    "configure",
    "outage",
    "settle",
    "deliver",
  ],
];

/** `andWork` lets the service work after the step, so that many steps meet the results of those before. */
function stepAmong(names) {
  const andWork = fc.constantFrom(false, false, true);
  return fc.oneof(...names.map((name) => {
    const [weight, fields] = ALL_STEPS[name];
    return { weight, arbitrary: fc.record({ do: fc.constant(name), ...fields, andWork }, PLAIN) };
  }));
}

export function sequences({ hasCrowd, maxLength = hasCrowd ? 8 : 20 }) {
  const themes = hasCrowd ? [Object.keys(ALL_STEPS), [...Object.keys(CROWD_STEPS), ...THEMES[3]]] : THEMES;
  return fc.record({
    source: fc.constantFrom("tap", "jetstream"),
    hasCrowd: fc.constant(hasCrowd),
    steps: fc.oneof(...themes.map((names) => fc.array(stepAmong(names), { maxLength, size: "max" }))),
  }, PLAIN);
}

/** Gives the process the world's clock and network, and no chance or log, until it is disposed of. */
function enclose({ clock, network }, faults) {
  const stack = new DisposableStack();
  const replacements = [
    [globalThis, "fetch", network.fetch],
    [Date, "now", clock.wall],
    [Math, "random", () => 0.5],
    [console, "log", () => {}],
    [console, "error", (_format, line) => {
      if (line.includes('"level":"error"')) faults.push(line);
    }],
  ];
  for (const [owner, name, replacement] of replacements) {
    stack.adopt(owner[name], (original) => owner[name] = original);
    owner[name] = replacement;
  }
  return stack;
}

/** Two of the cast and the whole crowd are there before the labeler first starts. */
async function begin(world) {
  const { network, source } = world;
  const founders = [...network.accounts.slice(0, 2), ...world.crowd];
  for (const account of founders) {
    network.write(account, "organization", "listed");
    network.write(account, "profile", "full");
  }
  network.write(founders[0], "activity", "bare");
  await world.restart();
  await world.deliver(founders.flatMap((account) => source.found(account)));
  await world.work();
}

/** Throws at the first thing that is wrong. `seen` is told what the sequence reached. */
export async function play(sequence, seen = (_what) => {}) {
  const world = new World(sequence, seen);
  using _installation = world.installation;
  const faults = [];
  using _enclosure = enclose(world, faults);
  await begin(world);
  if (sequence.steps.find((step) => ["backUp", "restore"].includes(step.do))?.do === "restore") {
    await STEPS.backUp[2](world);
  }
  for (const step of sequence.steps) {
    seen(`step: ${step.do}`);
    await ALL_STEPS[step.do][2](world, step);
    if (step.andWork) await world.work();
  }
  await world.settle();
  await openTheGate(world);
  await checkAudit(world);
  if (faults.length > 0) throw new Error(`The engine logged ${faults[0]}`);
}
