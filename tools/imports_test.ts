import assert from "node:assert/strict";
import { findImportProblems } from "./imports.ts";

const problems = (files) => findImportProblems(new Map(Object.entries(files))).join("\n");
const importing = (path) => `import type { A } from "${path}";`;

Deno.test("findImportProblems passes imports that go down, and names one that goes up", () => {
  assert.equal(
    problems({ "lib/engine/a.ts": importing("@/lib/store/b.ts"), "cli/c.ts": importing("@/lib/web/d.ts") }),
    "",
  );
  assert.match(problems({ "lib/store/a.ts": importing("../engine/b.ts") }), /above its room/);
  assert.match(problems({ "lib/web/a.ts": `await import("@/cli/b.ts")` }), /above its room/);
  for (const text of [`await import(\n  "@/lib/web/b.ts"\n)`, "import(`@/lib/web/${name}.ts`)"]) {
    assert.match(problems({ "lib/base/a.ts": text }), /above its room/);
  }
  assert.match(problems({ "lib/base/a.ts": importing("@/lib/labelers/b.json") }), /above its room/);
  assert.equal(problems({ "lib/base/a.ts": importing("@/deno.json") }), "");
  assert.match(problems({ "lib/misc/a.ts": "" }), /in no room/);
});

Deno.test("findImportProblems finds a ring of folders inside a room", () => {
  const chain = { "lib/web/a/x.ts": importing("../b/x.ts"), "lib/web/b/x.ts": importing("../x.ts") };
  assert.equal(problems(chain), "");
  assert.match(problems({ ...chain, "lib/web/y.ts": importing("./a/y.ts") }), /import each other/);
});

Deno.test("findImportProblems names an import that goes up once, and not each ring that it closes", () => {
  const files = {
    "lib/base/a.ts": importing("@/lib/web/b.ts"),
    "lib/web/b.ts": importing("@/lib/base/a.ts"),
  };
  assert.equal(problems(files), "lib/base/a.ts imports lib/web/b.ts, which is above its room");
});

Deno.test("findImportProblems limits the files that name the observatory", () => {
  const naming = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`lib/web/${n}.ts`, "context.drift"]));
  assert.equal(problems(naming(5)), "");
  assert.match(problems(naming(6)), /name the observatory/);
});
