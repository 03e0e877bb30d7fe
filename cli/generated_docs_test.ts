import assert from "node:assert/strict";
import { ROOT } from "@/tests/support/process.ts";
import { generatedFiles } from "./generated_docs.ts";

/** The formatter pads tables and wraps lines. */
const unformatted = (text) => text.replace(/-{3,}/g, "---").replace(/\s+/g, " ");

Deno.test("the generated docs are current (run deno task docs)", () => {
  for (const [path, text] of Object.entries(generatedFiles())) {
    assert.equal(unformatted(Deno.readTextFileSync(ROOT + path)), unformatted(text), path);
  }
});
