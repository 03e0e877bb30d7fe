import assert from "node:assert/strict";

/** In a process whose old space starts so large that V8 would not collect it by itself. */
const PROGRAM = `
  import { getHeapStatistics } from "node:v8";
  import { keepHeapSmall } from "${new URL("heap.ts", import.meta.url)}";
  const isSmall = () => getHeapStatistics().used_heap_size < 30e6;
  const litter = () => void Array.from({ length: 1e6 }, (_, n) => ({ n, list: [n] }));
  litter();
  const seen = [isSmall()];
  using _ = await keepHeapSmall();
  seen.push(isSmall());
  litter();
  seen.push(isSmall());
  for (let tries = 0; tries < Number(Deno.args[0]) && !isSmall(); tries++) await new Promise((go) => setTimeout(go, 100));
  console.log([...seen, isSmall()].join());`;

/** Its objects outlive one scavenge and no more, which widens the young space and adds nothing to the old. */
const BUSY_PROGRAM = `
  import { getHeapSpaceStatistics } from "node:v8";
  import { keepHeapSmall } from "${new URL("heap.ts", import.meta.url)}";
  const isSmall = () => getHeapSpaceStatistics().find((space) => space.space_name === "new_space").space_size < 5e6;
  using _ = await keepHeapSmall();
  const ring = [];
  for (let n = 0; n < 1e8 && (n % 1e4 > 0 || isSmall()); n++) ring[n % 2000] = { n, list: [n] };
  const before = isSmall();
  for (let tries = 0; tries < Number(Deno.args[0]) && !isSmall(); tries++) await new Promise((go) => setTimeout(go, 100));
  console.log([before, isSmall()].join());`;

/** Widens the young space again as soon as it is shrunk, as steady requests do, and counts the collections. */
const STEADY_PROGRAM = `
  import { Session } from "node:inspector";
  import { keepHeapSmall } from "${new URL("heap.ts", import.meta.url)}";
  using _ = await keepHeapSmall();
  let collections = 0;
  const { post } = Session.prototype;
  Session.prototype.post = function (...args) { collections++; return post.apply(this, args); };
  const ring = [];
  for (const end = performance.now() + Number(Deno.args[0]); performance.now() < end;) {
    for (let n = 0; n < 1e6; n++) ring[n % 2000] = { n, list: [n] };
    await new Promise((go) => setTimeout(go));
  }
  console.log(collections);`;

async function run(permission, tries, program = PROGRAM) {
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--quiet",
      "--no-prompt",
      "--no-config",
      permission,
      "--v8-flags=--initial-old-space-size=900",
      "-",
      tries,
    ],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  await new Blob([program]).stream().pipeTo(child.stdin);
  return new TextDecoder().decode((await child.output()).stdout).trim();
}

Deno.test("garbage is freed at the start, and again once the heap has grown", async () => {
  assert.equal(await run("-SR", "100"), "false,true,false,true");
});

Deno.test("a young space that has grown is shrunk", async () => {
  assert.equal(await run("-SR", "50", BUSY_PROGRAM), "false,true");
});

Deno.test("steady work is not stopped for a collection at every check", async () => {
  assert.match(await run("-SR", "2500", STEADY_PROGRAM), /^[01]$/);
});

Deno.test("without the permission it does nothing, and does not fail", async () => {
  assert.equal(await run("-R", "5"), "false,false,false,false");
});
