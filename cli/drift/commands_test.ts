import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { relative } from "node:path";
import { watchesAfter } from "@/lib/drift/store/watches.ts";
import { openForReading } from "@/lib/store/open.ts";
import { ROOT, spawn, tempFolder } from "@/tests/support/process.ts";

/** Calls a command's function in a process of its own, as the command line does. */
function call(folder, module, name, ...args) {
  const entry = folder.file(
    "entry.ts",
    `
    import { runProgram } from "${import.meta.resolve("@/lib/base/process.ts")}";
    import { ${name} } from "${import.meta.resolve(module)}";
    await runProgram(() => ${name}(...${JSON.stringify(args)}));`,
  );
  return spawn(relative(ROOT, entry), { cwd: folder.path }).exited;
}

const lines = (...values) => values.map((value) => JSON.stringify(value)).join("\n");
const DAM = "The Alder dam collapsed overnight and flooded the valley";

Deno.test("drift cluster names bad lines, clusters the rest and exits 1", async () => {
  using folder = tempFolder();
  folder.file(
    "posts",
    lines({ id: 1, text: DAM }, { id: 2 }, { id: "c", text: "hi" }, { id: 4, text: `${DAM}!` }),
  );
  const { code, stdout, stderr } = await call(folder, "./cluster.ts", "run", "posts", { json: true });
  assert.equal(
    stdout.trim(),
    lines({ id: 1, cluster: 1 }, { id: "c", cluster: null }, { id: 4, cluster: 1 }),
  );
  assert.match(stderr, /posts: line 2: "text"/);
  assert.equal(code, 1);
});

Deno.test("the release rail promotes a passing test, and refuses a failing one", async () => {
  for (
    const [b, code] of [["Valley flooded after Alder dam collapses", 0], ["A reservoir wall gave way", 1]]
  ) {
    using folder = tempFolder();
    folder.file("pairs", lines({ a: DAM, b, label: 1 }));
    const steps = [
      ["./stability.ts", "run", { input: "pairs", out: "report" }],
      ["./release.ts", "runQuarantine", { report: "report", out: "held" }],
      ["./release.ts", "runPromote", { in: "held", out: "prod" }],
    ];
    for (const step of steps) assert.equal((await call(folder, ...step)).code, code, step[1]);
    assert.equal(existsSync(folder.file("prod")), code === 0);
  }
});

Deno.test("a saved page's fact-checks lose their HTML escapes, and markup that is broken is named", async () => {
  using folder = tempFolder();
  const block = (json) => `<script type="application/ld+json">${json}</script>`;
  const claimReviewed = "The mayor&#8217;s dam &amp; bridge collapsed near the caf&eacute;";
  folder.file("page", block(JSON.stringify({ claimReviewed })) + block(`{"claimReviewed":"${DAM}",}`));
  folder.file("posts", `author,time,text\nann,2026-03-01,${DAM}`);
  const { code, stderr } = await call(folder, "./replay.ts", "run", "posts", { watch: "page", keep: "kept" });
  using db = openForReading(folder.file("kept"));
  assert.deepEqual(watchesAfter(db, 0).map(({ text }) => text), [
    "The mayor’s dam & bridge collapsed near the café",
  ]);
  assert.match(stderr, /page: JSON-LD block 2 is not valid JSON/);
  assert.equal(code, 1);
});
