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

async function run(permission, tries) {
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
  await new Blob([PROGRAM]).stream().pipeTo(child.stdin);
  return new TextDecoder().decode((await child.output()).stdout).trim();
}

Deno.test("garbage is freed at the start, and again once the heap has grown", async () => {
  assert.equal(await run("-SR", "100"), "false,true,false,true");
});

Deno.test("without the permission it does nothing, and does not fail", async () => {
  assert.equal(await run("-R", "5"), "false,false,false,false");
});
