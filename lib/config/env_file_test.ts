import assert from "node:assert/strict";
import { parseEnv } from "node:util";
import { parseEnvLines } from "./env_file.ts";

Deno.test("parseEnvLines reads values as parseEnv does", () => {
  const values = [
    "",
    "a b ",
    "a # c",
    "a#c",
    "a=b",
    "'a # b' # c",
    '"a\\nb"',
    "'a\\nb'",
    "`it's`",
    '"a\nb"',
    "''",
    "it's",
    "$HOME",
  ];
  for (const value of values) {
    const text = `A=1\nB=${value}\nC=3\nA=2`;
    assert.deepEqual(parseEnvLines(text.split("\n"), ".env"), { ...parseEnv(text) }, value);
  }
});
