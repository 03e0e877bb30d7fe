import assert from "node:assert/strict";
import { mistypedWarnings } from "./mistyped.ts";
import { SETTINGS } from "./settings.ts";

const likelyNames = (file, process) =>
  mistypedWarnings([SETTINGS], file, process).map((warning) => /Did you mean (\w+)/.exec(warning)?.[1]);
const set = (names) => Object.fromEntries(names.split(" ").map((name) => [name, "1"]));

Deno.test("an unknown name in .env gets a warning, with the likely one if there is one", () => {
  assert.deepEqual(likelyNames(set("TAP_ULR PROT signing_key EMIT_MODE FAVOURITE_COLOUR"), {}), [
    "TAP_URL",
    "PORT",
    "SIGNING_KEY",
    "LABELER_EMIT_MODE",
    undefined,
  ]);
  assert.deepEqual(likelyNames(set("PORT BSKY_PASSWORD NEXT_PORT TAP_BIND TAP_RELAY_URL UID"), {}), []);
});

Deno.test("of the process's variables, only one that is very like a setting does", () => {
  assert.deepEqual(likelyNames({}, set("TAP_ULR TEST_PDS_HOST")), ["TAP_URL", "TEST_PDS_HOSTS"]);
  assert.deepEqual(likelyNames({}, set("PWD HOME PATH UID PID APP_URL GH_TOKEN DATABASE_URL HOSTNAME")), []);
});
